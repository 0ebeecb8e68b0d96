package org.jamesdnsbl.server.smtp;

import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import org.apache.james.protocols.api.Request;
import org.apache.james.protocols.api.Response;
import org.apache.james.protocols.api.handler.CommandHandler;
import org.apache.james.protocols.smtp.SMTPSession;
import org.jamesdnsbl.core.decision.Assessment;
import org.jamesdnsbl.core.decision.Transaction;
import org.jamesdnsbl.core.engine.Engine;
import org.jamesdnsbl.hooks.Replies;
import org.jamesdnsbl.hooks.Transactions;

/** DATA. James's own would pass the message line by line through its filters, and store it on the network thread. */
final class DataHandler implements CommandHandler<SMTPSession> {
    private final Engine engine;
    private final Intake intake;
    private final Path folder;
    private final ClientBudget budget = ClientBudget.of(128L << 20, 35);

    DataHandler(Engine engine, Intake intake) {
        this.engine = engine;
        this.intake = intake;
        this.folder = IncomingBytes.emptyFolder(engine.folders().data());
    }

    @Override
    public Collection<String> getImplCommands() {
        return List.of("DATA");
    }

    @Override
    public Response onCommand(SMTPSession session, Request request) {
        if (request.getArgument() != null) {
            return Replies.of("501 5.5.4 DATA takes no argument");
        } else if (RecipientTally.countIn(session) == 0) {
            return Replies.of("503 5.5.1 no recipient has been accepted");
        }
        Transaction transaction = Transactions.of(session);
        SmtpInput input = JamesSession.input(session);
        IncomingBytes bytes = new IncomingBytes(
                folder.resolve(transaction.envelope().id()),
                budget.holdingFor(input.client()),
                engine.store()
                        .arrival(transaction.recipients().stream()
                                .map(Assessment::recipient)
                                .toList()),
                engine.judge().disk());
        input.receive(new Reception(session, bytes, intake));
        return Replies.of("354 send the message, and end it with <CRLF>.<CRLF>");
    }
}
