package org.jamesdnsbl.core.content.container;

import java.io.IOException;
import java.io.InputStream;
import org.jamesdnsbl.core.content.text.TextSink;

/** Takes what a container holds. Past a limit, any call on it or its sinks throws an unchecked exception. */
public interface Contents {
    /** For one link at a time. */
    TextSink link();

    /** For text that people read, in which bare names count. */
    TextSink prose();

    /** For text in which only http and https URLs count. */
    TextSink urls();

    TextSink html();

    /** A file within the file. With no type and no name, it is read as text unless it turns out to be something else. */
    void file(FileLabel label, InputStream data) throws IOException;

    /** Counts bytes that were unpacked, and looks at the time. Every loop that may take long calls it. */
    void spend(long bytes);
}
