package org.jamesdnsbl.core.content.mime;

import java.io.IOException;
import java.io.InputStream;
import org.jamesdnsbl.core.content.container.Contents;
import org.jamesdnsbl.core.content.container.FileLabel;
import org.jamesdnsbl.core.content.text.Findings;
import org.jamesdnsbl.core.content.text.TextSink;

/** Reads what one container holds. Its parts and tags are not the message's own, so they cannot refuse it. */
final class ContainerContents implements Contents {
    private static final int BLOCK = 4096;

    private final ContainerLimits limits;
    private final BodyChains bodies;
    private final TextSink link;
    private final TextSink prose;
    private final TextSink urls;
    private final TextSink html;

    ContainerContents(Findings listener, ContainerLimits limits) {
        this.limits = limits;
        this.bodies = new BodyChains(listener.withoutTags(), new ScanLimits(limits::spend), limits);
        Findings findings = bodies.findings();
        this.link = new Counted(TextSink.link(findings));
        this.prose = new Counted(TextSink.plain(findings));
        this.urls = new Counted(TextSink.urls(findings));
        this.html = new Counted(TextSink.html(findings));
    }

    @Override
    public TextSink link() {
        return link;
    }

    @Override
    public TextSink prose() {
        return prose;
    }

    @Override
    public TextSink urls() {
        return urls;
    }

    @Override
    public TextSink html() {
        return html;
    }

    @Override
    public void file(FileLabel label, InputStream data) throws IOException {
        limits.spend(0);
        ByteSink body = bodies.file(label, 0);
        byte[] block = new byte[BLOCK];
        for (int count = data.read(block); count >= 0 && body.wantsMore(); count = data.read(block)) {
            body.write(block, 0, count);
        }
        body.end();
    }

    @Override
    public void spend(long bytes) {
        limits.spend(bytes);
    }

    private final class Counted implements TextSink {
        private final TextSink next;
        private int uncounted;

        Counted(TextSink next) {
            this.next = next;
        }

        @Override
        public void accept(int c) {
            count();
            next.accept(c);
        }

        @Override
        public void end() {
            count();
            next.end();
        }

        private void count() {
            if (++uncounted == BLOCK) {
                uncounted = 0;
                limits.spend(BLOCK);
            }
        }
    }
}
