/**
 * Files that the server and the command line both write.
 *
 * <p>A writer holds a {@link org.jamesdnsbl.core.files.WriteLock}, and either appends or replaces the file in one
 * step. A reader takes no lock: it compares {@link org.jamesdnsbl.core.files.FileStamp}s to see whether to read again.
 * What root creates goes to the owner of the folder, so that {@code sudo dnsbl ...} does not lock the server out.
 */
@NullMarked
package org.jamesdnsbl.core.files;

import org.jspecify.annotations.NullMarked;
