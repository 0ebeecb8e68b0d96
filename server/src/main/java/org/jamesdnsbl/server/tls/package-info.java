/**
 * STARTTLS in the standalone server. {@code ServerCertificate} keeps the operator's certificate, or a self-signed one,
 * loaded in {@code TlsEngines}. After STARTTLS a {@code HandshakeGate} holds what the client sends until {@code
 * HandshakeTurns} says that it is its turn; the engine is chosen then, by the suites in the {@code ClientHello}.
 */
@NullMarked
package org.jamesdnsbl.server.tls;

import org.jspecify.annotations.NullMarked;
