/**
 * Finds where a redirector leads, by its URL alone: nothing is fetched. {@link
 * org.jamesdnsbl.core.content.wrappers.Wrappers} knows three ways to hide a target:
 *
 * <pre>
 * go.example.org/r?url=shop.example.net/a         with no scheme    BareTargets
 * go.example.org/r/aHR0cHM6Ly9zaG9wLmV4YW1w...    in base64         Base64Targets
 * shop-example-net.translate.goog/a               a service's own   a row of wrappers.txt
 * </pre>
 *
 * A target that keeps its scheme, percent-encoded or not, is found as any other URL is, and never comes here.
 */
@NullMarked
package org.jamesdnsbl.core.content.wrappers;

import org.jspecify.annotations.NullMarked;
