package org.jamesdnsbl.core.syntax;

import java.util.List;
import java.util.function.Consumer;
import org.jamesdnsbl.core.syntax.Token.Kind;

/** The entries of one list, such as {@code env_from}, with the files that it takes them from. */
final class ListParser {
    static final String PLAIN_LIST_HOMES =
            "env_to, env_from, recipients, recipients_reject_except, client_list or ignore";

    private final Keyword list;
    private final Form keyForm;
    private final ParsePass pass;

    ListParser(Keyword list, ParsePass pass) {
        this.list = list;
        this.pass = pass;
        keyForm = switch (list) {
            case ENV_TO, RECIPIENTS, RECIPIENTS_REJECT_EXCEPT -> Form.RECIPIENT;
            case CLIENT_LIST -> Form.CLIENT;
            case ENV_FROM -> Form.SENDER;
            case RATE_LIMIT -> Form.LOGIN;
            case HTML_TAGS -> Form.TAG;
            default -> Form.SUFFIX;
        };
    }

    /** A word in quotes is always an entry, so that a login may be called "include". */
    void entry(Lexer lexer, Items items) {
        Consumer<Entry> into = entry -> pass.add(entry, items);
        Token first = lexer.next();
        if (first.isUnquoted("include")) {
            pass.include(lexer, list.text(), this::entry, items);
        } else if (first.isUnquoted("include_list") && list != Keyword.RATE_LIMIT) {
            includeList(first, lexer, into);
        } else if (list == Keyword.ENV_TO && first.isUnquoted("dcc_to")) {
            String count = Arguments.read(Keyword.DCC_TO, first.position(), lexer, pass.warnings)
                    .get(0)
                    .text();
            pass.block(
                    lexer,
                    in -> DccImport.recipients(count, pass.sources, pass.warnings, into)
                            .read(dccFile(in)));
        } else if (list == Keyword.ENV_FROM && first.isUnquoted("dcc_from")) {
            pass.block(
                    lexer,
                    in -> DccImport.senders(pass.sources, pass.warnings, into).read(dccFile(in)));
        } else {
            String key = keyForm.read(first).text();
            if (lexer.peek().kind() == Kind.OPEN) {
                throw first.unexpected("an entry of " + list.text() + "; is a \"}\" missing above?");
            }
            String advice = EntryAdvice.on(list, first.text(), key);
            if (advice != null) {
                pass.warnings.add(first.position(), Mistakes.quote(first.text()) + " " + advice);
            }
            into.accept(new Entry(key, values(lexer), false, first.position()));
        }
    }

    private void includeList(Token first, Lexer lexer, Consumer<Entry> into) {
        if (list == Keyword.TLD || list == Keyword.CCTLD || list == Keyword.HTML_TAGS) {
            throw first.unexpected("an entry or include; include_list belongs in " + PLAIN_LIST_HOMES);
        }
        Word file = Form.FILE.read(lexer.next());
        PlainList plain = new PlainList(list, keyForm, values(lexer), pass.warnings, into);
        pass.sources.include(file, plain::read);
    }

    private List<String> values(Lexer lexer) {
        return switch (list) {
            case ENV_FROM -> List.of(Form.LISTING.read(lexer.next()).text());
            case CLIENT_LIST -> List.of(Form.CLIENT_ACTION.read(lexer.next()).text());
            case RATE_LIMIT -> limits(lexer);
            default -> List.of();
        };
    }

    private static List<String> limits(Lexer lexer) {
        Word recipients = Form.NUMBER.read(lexer.next());
        // Semicolons are optional, so a number on the next line is the next login.
        boolean hasAddresses = Form.isNumber(lexer.peek().text())
                && lexer.peek().position().line() == recipients.position().line();
        return hasAddresses
                ? List.of(recipients.text(), Form.NUMBER.read(lexer.next()).text())
                : List.of(recipients.text());
    }

    private static Word dccFile(Lexer lexer) {
        Token token = lexer.next();
        if (!token.text().equalsIgnoreCase("include")) {
            throw token.unexpected("include and the name of a DCC whiteclnt file");
        }
        return Form.FILE.read(lexer.next());
    }
}
