package org.jamesdnsbl.core.history;

import com.google.common.net.InetAddresses;
import java.net.InetAddress;
import java.time.Instant;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.customer.Customer;
import org.jamesdnsbl.core.queue.Move;

/** All that is known of one recipient of one transaction. */
public final class HistoryRow {
    final long number;
    final String id;
    final long time;
    final Address from;
    final Address to;
    final Timeline timeline = new Timeline();
    long changed;
    MailState state = MailState.OPEN;
    /** Whether the queue has spoken, after which the checks no longer set the state. */
    boolean queued;

    Customer customer = Customer.NONE;
    String client = "";
    String context = "";
    String reason = "";
    String headerFrom = "";
    String subject = "";
    String messageId = "";

    HistoryRow(long number, String id, long time, Address from, Address to) {
        this.number = number;
        this.id = id;
        this.time = time;
        this.from = from;
        this.to = to;
        this.changed = time;
    }

    void apply(Note note, boolean subjects) {
        // Every transaction ends, also one whose message was refused or taken.
        if (note.state() == MailState.ABANDONED && state != MailState.OPEN) {
            return;
        }
        Offer offer = note.offer();
        InetAddress address = offer.client();
        if (address != null && client.isEmpty()) {
            client = InetAddresses.toAddrString(address);
        }
        context = offer.context().isEmpty() ? context : offer.context();
        reason = note.reason().isEmpty() ? reason : note.reason();
        if (note.header().weight() > 0) {
            headerFrom = note.header().from();
            subject = subjects ? note.header().subject() : "";
            messageId = note.header().messageId();
        }
        changed = Math.max(changed, note.time());
        if (queued) {
            timeline.addEarlier(note.time(), note.state(), note.text(), note.place());
        } else {
            customer = offer.customer();
            state = note.state();
            timeline.add(note.time(), note.state(), note.text(), note.place());
        }
    }

    void apply(Move move) {
        queued = true;
        customer = move.customer().isNone() ? customer : move.customer();
        timeline.events()
                .removeIf(event -> event.text().equals(Reconciler.UNRECORDED)
                        || event.text().equals(Reconciler.CUT_SHORT));
        MailState now =
                switch (move.kind()) {
                    case WAITING, TRIED, RELEASED -> MailState.WAITING;
                    case HELD -> MailState.HELD;
                    case DELIVERED -> MailState.DELIVERED;
                    case BOUNCED -> MailState.BOUNCED;
                    case DELETED -> MailState.DELETED;
                };
        // The other moves' texts say what happened; these give only the reason.
        boolean bare = now == MailState.HELD || now == MailState.BOUNCED;
        settle(move.time(), now, bare ? now.word() + ": " + move.text() : move.text());
    }

    void settle(long when, MailState newState, String text) {
        state = newState;
        changed = Math.max(changed, when);
        timeline.add(when, newState, text, "");
    }

    /** An address with nothing in it that a terminal would act on. */
    public static String shown(Address address) {
        return HeaderSummary.oneLine(address.toString(), Integer.MAX_VALUE);
    }

    /** Where {@link HistoryQuery#before(long)} goes on after this row. */
    public long cursor() {
        return number;
    }

    public String id() {
        return id;
    }

    public Instant time() {
        return Instant.ofEpochMilli(time);
    }

    public Address from() {
        return from;
    }

    public Address to() {
        return to;
    }

    public MailState state() {
        return state;
    }

    public String client() {
        return client;
    }

    public String reason() {
        return reason;
    }

    public String headerFrom() {
        return headerFrom;
    }

    public String subject() {
        return subject;
    }

    public List<HistoryEvent> events() {
        return Collections.unmodifiableList(timeline.events());
    }

    public Map<String, Object> toJson() {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("id", id);
        json.put("time", time());
        json.put("client", client);
        json.put("from", from);
        json.put("to", to);
        json.put("context", context);
        json.put("customer", customer);
        json.put("state", state.word());
        json.put("reason", reason);
        json.put("events", events().stream().map(HistoryEvent::toJson).toList());
        json.put("header_from", headerFrom);
        json.put("subject", subject);
        json.put("message_id", messageId);
        json.put("cursor", Long.toString(number));
        return json;
    }
}
