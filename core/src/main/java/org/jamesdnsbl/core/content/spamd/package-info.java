/**
 * Clients for the two spam daemons, SpamAssassin's and Rspamd. Each request has a connection of its own:
 *
 * <pre>
 * CHECK SPAMC/1.5            SPAMD/1.1 0 EX_OK
 * Content-length: 1234       Spam: True ; 15.3 / 5.0
 *
 * (Return-Path, the message)
 *
 * POST /checkv2 HTTP/1.0     HTTP/1.1 200 OK
 * IP: 192.0.2.1
 * From: &lt;ann@example.org&gt;    {"score": 15.3, "action": "reject", ...}
 *
 * (the message)
 * </pre>
 *
 * Only the score is used. The flag, the action and the threshold are the daemon's opinion, and each context has its own.
 */
@NullMarked
package org.jamesdnsbl.core.content.spamd;

import org.jspecify.annotations.NullMarked;
