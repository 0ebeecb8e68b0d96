/**
 * Finds hosts and tags in decoded text, one character at a time and without going back, so that time is linear and
 * memory constant whatever the text.
 *
 * <pre>
 * plain text:  EntityDecoder - PercentDecoder - HostFinder (URLs and bare names)
 * HTML:        HtmlReader -+- visible text ...... the same chain
 *                          +- link attributes ... EntityDecoder - LinkReader (the whole value is one URL)
 *                          +- styles, scripts ... CodeReader (escapes, and //host where a string begins)
 *                          +- all other markup .. the same chain, for URLs only
 * </pre>
 *
 * {@code MarkupReaders} chooses among the last three. Every URL's path goes through {@code UrlPath} to {@code
 * core.content.wrappers}, and a target found there is read like any other URL.
 *
 * <p>What they find goes to {@link org.jamesdnsbl.core.content.text.Findings}. Nothing here knows a context's settings.
 */
@NullMarked
package org.jamesdnsbl.core.content.text;

import org.jspecify.annotations.NullMarked;
