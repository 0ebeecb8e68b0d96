package org.jamesdnsbl.core.decision;

import com.google.common.net.InetAddresses;
import java.net.InetAddress;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.support.LogLine;

/** One decision, as it is logged and shown. */
public record Decision(Instant time, Envelope envelope, Address recipient, String context, Finding finding) {
    public String toLogLine() {
        LogLine line = new LogLine("decision")
                .field("id", envelope.id())
                .field("client", client())
                .field("login", Objects.requireNonNullElse(envelope.login(), ""))
                .field("from", "<" + envelope.sender().text() + ">")
                .field("to", "<" + recipient.text() + ">")
                .field("context", context)
                .field("outcome", finding.outcome().code())
                .field("reason", finding.reason().code());
        if (finding.reason() != Reason.OK) {
            line.field("list", String.join(",", finding.lists()))
                    .field("at", finding.place())
                    .field("detail", finding.detail());
        }
        return line.toString();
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
