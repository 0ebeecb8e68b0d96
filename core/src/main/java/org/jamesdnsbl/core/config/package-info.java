/**
 * Loads {@code dnsbl.conf}, and loads it again when it changes.
 *
 * <p>A load parses the files into a syntax tree and compiles that into an immutable policy. It notes a checksum of each
 * file that it read or looked for. The watcher compares those with the disk twice a second, waits until the files have
 * stopped changing, loads them, and swaps one reference. If they are broken, the old policy stays.
 *
 * <p>A file that a pattern matched may fail alone. {@code PolicyLoad} traces each mistake to such a match and tries again
 * with its last good version, which {@code LastGood} keeps as canonical text in the data folder. {@code PolicyProblems}
 * tells the operator of that, and of routes that two customers claim.
 */
@NullMarked
package org.jamesdnsbl.core.config;

import org.jspecify.annotations.NullMarked;
