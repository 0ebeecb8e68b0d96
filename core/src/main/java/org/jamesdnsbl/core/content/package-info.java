/**
 * The content checks, at the end of DATA. {@link org.jamesdnsbl.core.content.ContentChecker} reads a message once,
 * with one {@code Tally} of hosts and bad tags for each distinct {@link org.jamesdnsbl.core.content.ContentSettings}.
 * A tally beyond a limit refuses at once. Otherwise {@code HostChecks} asks the lists, spamd is asked for its score,
 * and a {@code Verdict} gathers their answers until a deadline, with no thread waiting. Silence refuses nobody.
 *
 * <p>Below this package, {@code mime} decodes, {@code text} finds hosts and tags, {@code hosts} spells hosts, and
 * {@code spamd} speaks to SpamAssassin.
 */
@NullMarked
package org.jamesdnsbl.core.content;

import org.jspecify.annotations.NullMarked;
