/**
 * The one place that decides. Each {@link org.jamesdnsbl.core.decision.Step} has a check, which adds a {@link
 * org.jamesdnsbl.core.decision.Finding} to a recipient's {@link org.jamesdnsbl.core.decision.Assessment}; the first
 * finding that accepts, refuses or defers is the verdict. SMTP, the mailets and {@code explain} all run the same
 * {@link org.jamesdnsbl.core.decision.Procedure}, which never repeats a step that has a finding.
 */
@NullMarked
package org.jamesdnsbl.core.decision;

import org.jspecify.annotations.NullMarked;
