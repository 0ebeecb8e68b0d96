/**
 * All mail that we are responsible for, in one SQLite file.
 *
 * <p>A message is a <em>body</em>, stored once in chunks, and one or more <em>entries</em> that point at it. An entry
 * is an {@link org.jamesdnsbl.core.queue.Envelope} in a {@link org.jamesdnsbl.core.queue.Lane}: James's spool, the way
 * to one destination, or the held mail. The body goes with its last entry. Mail for two customers passes like this:
 *
 * <pre>
 * commit 1, synced   + body 7, + entry in "spool spool"          then 250
 * commit 2           - entry in "spool spool", + entries in "relay a:25" and "relay b:25"
 * commit 3           - entry in "relay a:25"
 * commit 4           - entry in "relay b:25", - body 7
 * </pre>
 *
 * <p>Mail that needs no pipeline gets its entries for "relay a:25" and "relay b:25" in the first commit.
 *
 * <p>Only a commit that brings in a body is synced. Each later step starts after the one before has committed, and
 * SQLite recovers a prefix of its log, so a crash can repeat a step but never skip one. One thread does all writing
 * and commits whatever is waiting together. Claims live in memory alone: after a crash every entry is simply due.
 *
 * <p>Outside the spool, an entry belongs to one customer. A customer's entries in one lane are a <em>pile</em>: a lane
 * serves its piles in turn, and the <em>tally</em> has a row of counts for each, so no count reads a backlog. Each
 * commit also adds its {@link org.jamesdnsbl.core.queue.Move}s to a <em>journal</em>, which feeds the history. Work
 * that grows with the queue is the caretaker's: a second thread, which reads by pages and writes in small commits.
 */
@NullMarked
package org.jamesdnsbl.core.queue;

import org.jspecify.annotations.NullMarked;
