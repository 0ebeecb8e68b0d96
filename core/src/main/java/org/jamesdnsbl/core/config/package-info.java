/**
 * Loads {@code dnsbl.conf}, and loads it again when it changes.
 *
 * <p>A load parses the files into a syntax tree and compiles that into an immutable policy. It notes a checksum of each
 * file that it read or looked for. The watcher compares those with the disk twice a second, waits until the files have
 * stopped changing, loads them, and swaps one reference. If they are broken, the old policy stays.
 */
@NullMarked
package org.jamesdnsbl.core.config;

import org.jspecify.annotations.NullMarked;
