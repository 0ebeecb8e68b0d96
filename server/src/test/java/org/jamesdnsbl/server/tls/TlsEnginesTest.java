package org.jamesdnsbl.server.tls;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLException;
import org.jamesdnsbl.harness.Programs;
import org.jamesdnsbl.harness.Run;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** OpenSSL judges each use of the key, by either library, whichever this processor would choose. */
class TlsEnginesTest {
    private static final List<String> USES = List.of(
            "-tls1_3 -sigalgs rsa_pss_rsae_sha256",
            "-tls1_3 -sigalgs rsa_pss_rsae_sha384",
            "-tls1_3 -sigalgs rsa_pss_rsae_sha512",
            "-tls1_2 -sigalgs rsa_pss_rsae_sha256",
            "-tls1_2 -sigalgs RSA+SHA256",
            "-tls1_2 -sigalgs RSA+SHA384",
            "-tls1_2 -sigalgs RSA+SHA512",
            "-tls1_2 -sigalgs RSA+SHA1 -cipher ECDHE-RSA-AES128-SHA:@SECLEVEL=0",
            "-tls1_2 -cipher AES128-SHA");

    private final EventLoopGroup thread = new NioEventLoopGroup(1);

    @TempDir
    private Path folder;

    @AfterEach
    void stop() {
        thread.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly();
    }

    @ParameterizedTest
    @CsvSource({"2048, false", "2048, true", "3072, true"})
    void everyRsaSchemeAndKeyExchangeWorks(int bits, boolean preferAwsLc) throws SSLException {
        try (TlsEngines engines = engines(bits, preferAwsLc)) {
            boolean hasAwsLc = System.getProperty("os.arch").equals("amd64");
            assertThat(engines.name()).isEqualTo(preferAwsLc && hasAwsLc ? "BoringSSL and AWS-LC" : "BoringSSL");
            String client = "s_client -brief -connect 127.0.0.1:" + listen(engines) + " ";
            assertThat(USES)
                    .allSatisfy(use -> assertThat(openssl(client + use).err()).contains("CONNECTION ESTABLISHED"));
        }
    }

    /** The failure crosses from Java into native code, where a slip would end the process. */
    @ParameterizedTest
    @ValueSource(ints = {0, 1, 256, 300})
    void aSecretThatCannotBeDecryptedEndsOnlyItsConnection(int length) throws IOException {
        String hello = "160303002d" + "01000029" + "0303" + "00".repeat(32) + "00" + "0002002f" + "0100";
        String keyExchange = "160303%04x10%06x%04x".formatted(length + 6, length + 2, length) + "ff".repeat(length);
        String finished = "140303000101" + "1603030040" + "00".repeat(64);

        try (TlsEngines engines = engines(2048, true)) {
            int port = listen(engines);
            try (Socket socket = new Socket("127.0.0.1", port)) {
                socket.setSoTimeout(30_000);
                socket.getOutputStream().write(HexFormat.of().parseHex(hello));
                assertThat(socket.getInputStream().read())
                        .as("a handshake record")
                        .isEqualTo(22);
                socket.getOutputStream().write(HexFormat.of().parseHex(keyExchange + finished));
                socket.getInputStream().readAllBytes();
            }
            assertThat(openssl("s_client -brief -connect 127.0.0.1:" + port).err())
                    .contains("CONNECTION ESTABLISHED");
        }
    }

    private TlsEngines engines(int bits, boolean preferAwsLc) throws SSLException {
        Path file = folder.resolve("server.pem");
        openssl("req -x509 -nodes -subj /CN=mx2.example.net -newkey rsa:%d -keyout %s -out %2$s".formatted(bits, file))
                .orFail();
        PemFiles pem = new PemFiles(file, file);
        List<X509Certificate> chain = pem.readChain();
        return new TlsEngines(pem.readKey(chain.get(0)), chain, preferAwsLc);
    }

    private int listen(TlsEngines engines) {
        Channel listener = new ServerBootstrap()
                .group(thread)
                .channel(NioServerSocketChannel.class)
                .childHandler(new ChannelInitializer<>() {
                    @Override
                    protected void initChannel(Channel channel) {
                        channel.pipeline().addLast(engines.handlerFor(Unpooled.EMPTY_BUFFER, channel.alloc()));
                    }
                })
                .bind("127.0.0.1", 0)
                .syncUninterruptibly()
                .channel();
        return ((InetSocketAddress) listener.localAddress()).getPort();
    }

    private static Run openssl(String arguments) {
        return Run.of(List.of((Programs.find("openssl", "openssl") + " " + arguments).split(" ")), "");
    }
}
