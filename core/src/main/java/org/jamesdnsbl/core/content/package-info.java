/**
 * The content checks, at the end of DATA. {@link org.jamesdnsbl.core.content.ContentChecker} reads a message once,
 * with one {@code Tally} of hosts and bad tags for each distinct {@link org.jamesdnsbl.core.content.ContentSettings}.
 * A tally beyond a limit refuses at once. Otherwise {@code HostChecks} asks the lists, spamd and Rspamd are asked,
 * and a {@code Verdict} gathers their answers until a deadline, with no thread waiting. Silence refuses nobody.
 *
 * <p>Below this package, {@code mime} decodes, {@code container} opens attachments, {@code text} finds hosts and tags,
 * {@code wrappers} sees through redirectors, {@code hosts} spells hosts, and {@code spamd} asks for scores. Customers
 * take turns on the {@code ScanThreads} and share the {@code LookupBudget}.
 */
@NullMarked
package org.jamesdnsbl.core.content;

import org.jspecify.annotations.NullMarked;
