package org.jamesdnsbl.core.decision;

import com.google.common.net.InetAddresses;
import java.net.InetAddress;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.support.Printable;

/** One decision, as it is logged and shown. */
public record Decision(Instant time, Envelope envelope, Address recipient, String context, Finding finding) {
    /** Fields are {@code key=value}; other people's text is quoted so that it cannot pose as a field. */
    public String toLogLine() {
        StringBuilder line = new StringBuilder(256).append("decision");
        field(line, "id", envelope.id());
        field(line, "client", client());
        field(line, "login", Objects.requireNonNullElse(envelope.login(), ""));
        field(line, "from", "<" + envelope.sender().text() + ">");
        field(line, "to", "<" + recipient.text() + ">");
        field(line, "context", context);
        field(line, "outcome", finding.outcome().code());
        field(line, "reason", finding.reason().code());
        if (finding.reason() != Reason.OK) {
            field(line, "list", String.join(",", finding.lists()));
            field(line, "at", finding.place());
            field(line, "detail", finding.detail());
        }
        return line.toString();
    }

    private static void field(StringBuilder line, String key, String value) {
        if (value.isEmpty()) {
            return;
        }
        String text = Printable.line(value);
        line.append(' ').append(key).append('=');
        if (text.indexOf(' ') < 0 && text.indexOf('"') < 0) {
            line.append(text);
        } else {
            line.append('"')
                    .append(text.replace("\\", "\\\\").replace("\"", "\\\""))
                    .append('"');
        }
    }

    private String client() {
        InetAddress client = envelope.client();
        return client == null ? "none" : InetAddresses.toAddrString(client);
    }

    public Map<String, Object> toJson() {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("time", time);
        json.put("id", envelope.id());
        json.put("client", client());
        json.put("login", Objects.requireNonNullElse(envelope.login(), ""));
        json.put("from", envelope.sender());
        json.put("to", recipient);
        json.put("context", context);
        json.put("step", finding.step().code());
        json.put("outcome", finding.outcome().code());
        json.put("reason", finding.reason().code());
        json.put("lists", finding.lists());
        json.put("place", finding.place());
        json.put("detail", finding.detail());
        return json;
    }
}
