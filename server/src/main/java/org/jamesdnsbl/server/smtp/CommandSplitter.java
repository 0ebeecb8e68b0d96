package org.jamesdnsbl.server.smtp;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Ascii;
import org.apache.james.protocols.api.BaseRequest;
import org.apache.james.protocols.api.Request;
import org.apache.james.protocols.api.handler.CommandDispatcher;
import org.apache.james.protocols.smtp.SMTPSession;
import org.jamesdnsbl.core.support.Printable;

/** James's dispatcher, reading UTF-8 where it reads ASCII, and tabs and runs of blanks where it wants one blank. */
final class CommandSplitter extends CommandDispatcher<SMTPSession> {
    /** James repeats an unknown verb and the HELO name in its reply, and keeps the name. */
    private static final int MAX_NAME_LENGTH = 255;

    @Override
    protected Request parseRequest(SMTPSession session, byte[] line) {
        String text = new String(line, UTF_8).trim();
        int end = 0;
        while (end < text.length() && text.charAt(end) > ' ') {
            end++;
        }
        String verb = Ascii.toUpperCase(name(text.substring(0, end)));
        String argument = text.substring(end).trim();
        boolean hello = verb.equals("EHLO") || verb.equals("HELO");
        return new BaseRequest(verb, argument.isEmpty() ? null : hello ? name(argument) : argument);
    }

    private static String name(String text) {
        return Printable.line(Ascii.truncate(text, MAX_NAME_LENGTH, ""));
    }
}
