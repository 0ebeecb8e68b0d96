/** The protocol's nouns: mail addresses, domains, networks and endpoints, in the form in which they are compared. */
@NullMarked
package org.jamesdnsbl.core.address;

import org.jspecify.annotations.NullMarked;
