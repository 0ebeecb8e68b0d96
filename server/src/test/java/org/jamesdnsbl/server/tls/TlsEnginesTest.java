package org.jamesdnsbl.server.tls;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLException;
import org.jamesdnsbl.harness.Programs;
import org.jamesdnsbl.harness.Run;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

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
        Path file = folder.resolve("server.pem");
        openssl("req -x509 -nodes -subj /CN=mx2.example.net -newkey rsa:%d -keyout %s -out %2$s".formatted(bits, file))
                .orFail();
        PemFiles pem = new PemFiles(file, file);
        List<X509Certificate> chain = pem.readChain();

        try (TlsEngines engines = new TlsEngines(pem.readKey(chain.get(0)), chain, preferAwsLc)) {
            boolean hasAwsLc = System.getProperty("os.arch").equals("amd64");
            assertThat(engines.name()).isEqualTo(preferAwsLc && hasAwsLc ? "BoringSSL and AWS-LC" : "BoringSSL");
            String client = "s_client -brief -connect 127.0.0.1:" + listen(engines) + " ";
            assertThat(USES)
                    .allSatisfy(use -> assertThat(openssl(client + use).err()).contains("CONNECTION ESTABLISHED"));
        }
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
