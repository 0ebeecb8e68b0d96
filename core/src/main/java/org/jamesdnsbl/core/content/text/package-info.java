/**
 * Finds hosts and tags in decoded text, one character at a time and without going back, so that time is linear and
 * memory constant whatever the text.
 *
 * <pre>
 * plain text:  EntityDecoder - PercentDecoder - HostFinder (URLs and bare names)
 * HTML:        HtmlReader -+- visible text ...... the same chain
 *                          +- link attributes ... EntityDecoder - LinkReader (the whole value is one URL)
 *                          +- all other markup .. the same chain, for URLs only
 * </pre>
 *
 * What they find goes to {@link org.jamesdnsbl.core.content.text.Findings}. Nothing here knows a context's settings.
 */
@NullMarked
package org.jamesdnsbl.core.content.text;

import org.jspecify.annotations.NullMarked;
