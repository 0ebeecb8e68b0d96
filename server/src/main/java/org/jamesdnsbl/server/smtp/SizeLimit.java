package org.jamesdnsbl.server.smtp;

import com.google.common.primitives.Longs;
import java.util.List;
import org.apache.james.core.MaybeSender;
import org.apache.james.protocols.smtp.SMTPSession;
import org.apache.james.protocols.smtp.core.esmtp.EhloExtension;
import org.apache.james.protocols.smtp.hook.HookResult;
import org.apache.james.protocols.smtp.hook.HookReturnCode;
import org.apache.james.protocols.smtp.hook.MailHook;
import org.apache.james.protocols.smtp.hook.MailParametersHook;
import org.jamesdnsbl.core.queue.MailStore;

/** Refuses at MAIL what cannot be stored: an announced size beyond the limit (RFC 1870), or anything on a full disk. */
record SizeLimit(MailStore store) implements EhloExtension, MailParametersHook, MailHook {
    static final String NO_ROOM = "452 4.3.1 the message cannot be stored now; try again later";

    static String tooLarge(long limit) {
        return "552 5.3.4 the message is larger than the limit of " + limit + " bytes";
    }

    @Override
    public List<String> getImplementedEsmtpFeatures(SMTPSession session) {
        return List.of("SIZE " + session.getConfiguration().getMaxMessageSize());
    }

    @Override
    public String[] getMailParamNames() {
        return new String[] {"SIZE"};
    }

    @Override
    public HookResult doMailParameter(SMTPSession session, String name, String value) {
        Long size = Longs.tryParse(value);
        long limit = session.getConfiguration().getMaxMessageSize();
        if (size == null || size < 0) {
            return refusal("501 5.5.4 SIZE must be a number of bytes");
        }
        return size > limit ? refusal(tooLarge(limit)) : roomFor(size);
    }

    @Override
    public HookResult doMail(SMTPSession session, MaybeSender sender) {
        return roomFor(0);
    }

    private HookResult roomFor(long bytes) {
        return store.hasRoomFor(bytes) ? HookResult.DECLINED : refusal(NO_ROOM);
    }

    private static HookResult refusal(String reply) {
        return HookResult.builder()
                .hookReturnCode(reply.startsWith("4") ? HookReturnCode.denySoft() : HookReturnCode.deny())
                .smtpReturnCode(reply.substring(0, 3))
                .smtpDescription(reply.substring(4))
                .build();
    }
}
