/**
 * Between James and {@code core}: the one engine of a James, findings as mail attributes, and messages as the bytes
 * that arrived. Attributes are plain strings, because James cannot deserialise an extension's classes.
 */
@NullMarked
package org.jamesdnsbl.adapter;

import org.jspecify.annotations.NullMarked;
