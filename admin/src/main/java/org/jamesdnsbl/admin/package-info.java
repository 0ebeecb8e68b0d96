/**
 * The page, its JSON, the metrics and the health check, written once for two HTTP servers.
 *
 * <p>A server asks {@link org.jamesdnsbl.admin.Gate} who bears the token, and {@link org.jamesdnsbl.admin.Portal} for
 * the answer to a {@link org.jamesdnsbl.admin.WebRequest}. The standalone server does so from Netty; in a stock James
 * the {@code *Routes} classes do so from WebAdmin, and only they need its libraries. The portal's table says which
 * routes a customer may call, and each of those narrows its search by the {@link org.jamesdnsbl.admin.Viewer} before
 * it reads anything. Answers are made on threads that may block.
 */
@NullMarked
package org.jamesdnsbl.admin;

import org.jspecify.annotations.NullMarked;
