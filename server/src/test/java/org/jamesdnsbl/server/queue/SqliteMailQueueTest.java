package org.jamesdnsbl.server.queue;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import org.apache.james.queue.api.DelayedManageableMailQueueContract;
import org.apache.james.queue.api.MailQueue;
import org.apache.james.queue.api.MailQueue.MailQueueItem;
import org.apache.james.queue.api.MailQueueFactory;
import org.apache.james.queue.api.Mails;
import org.apache.james.queue.api.ManageableMailQueue;
import org.apache.mailet.Attribute;
import org.apache.mailet.Mail;
import org.jamesdnsbl.core.queue.MailStore;
import org.jamesdnsbl.core.support.MessageBytes;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import reactor.core.publisher.Flux;

class SqliteMailQueueTest {
    @TempDir
    Path folder;

    private MailStore store;
    private SqliteMailQueue queue;

    @BeforeEach
    void open() {
        store = MailStore.open(folder, Clock.systemUTC());
        queue = new SqliteMailQueueFactory(store).createQueue(MailQueueFactory.SPOOL);
    }

    @AfterEach
    void close() {
        store.close();
    }

    /** Many of these tests wait, so they run side by side. */
    @Nested
    @Execution(ExecutionMode.CONCURRENT)
    class JamesContract implements DelayedManageableMailQueueContract {
        @Override
        public MailQueue getMailQueue() {
            return queue;
        }

        @Override
        public ManageableMailQueue getManageableMailQueue() {
            return queue;
        }
    }

    @Test
    void attributesOfAnyKindAndCharacterSurviveARestart() throws Exception {
        List<Attribute> attributes = List.of(
                Attribute.convertToAttribute("text", "12:tab\tline\nnul\0 caf\u00e9 \ud83d\udce7"),
                Attribute.convertToAttribute("empty", ""),
                Attribute.convertToAttribute("flag", true),
                Attribute.convertToAttribute("count", 3));
        Mail mail = Mails.defaultMail().name("one").attributes(attributes).build();
        queue.enqueue(mail, MessageBytes.of("Subject: hi\r\n\r\nbody\r\n".getBytes(UTF_8)))
                .join();

        close();
        open();

        Mail again = next().getMail();
        assertThat(again.attributes()).containsExactlyInAnyOrderElementsOf(attributes);
        assertThat(again.getMessage().getSubject()).isEqualTo("hi");
    }

    @Test
    void aRejectedMailStaysInTheQueue() throws Exception {
        queue.enQueue(Mails.defaultMail().name("one").build());

        next().done(MailQueueItem.CompletionStatus.REJECT);

        assertThat(queue.flush()).isEqualTo(1);
        assertThat(next().getMail().getName()).isEqualTo("one");
    }

    @Test
    void aMailThatIsQueuedAgainKeepsItsBody() throws Exception {
        queue.enQueue(Mails.defaultMail().name("one").build());
        MailQueueItem first = next();

        queue.enQueue(first.getMail());
        first.done(MailQueueItem.CompletionStatus.SUCCESS);

        assertThat(queue.getSize()).isEqualTo(1);
        assertThat(next().getMail().getMessage().getContent()).isEqualTo("test");
    }

    private MailQueueItem next() {
        return Flux.from(queue.deQueue()).blockFirst(Duration.ofSeconds(10));
    }
}
