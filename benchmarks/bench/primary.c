/*
 * A primary that takes everything and keeps nothing. Postfix's smtp-sink cannot serve, as it has no STARTTLS.
 *
 *   primary PORT [PEM_FILE]
 *
 * XCOUNT tells how many messages it has had: in all, under TLS, and with "dkim=pass" in the header.
 */
#include "channel.h"

#include <stdatomic.h>

static SSL_CTX *tls;
static atomic_int messages, under_tls, signed_well;

static bool take_message(struct channel *channel) {
    bool in_header = true, passed = false;
    for (char *line; (line = channel_line(channel));) {
        if (!strcmp(line, ".\r")) {
            under_tls += channel->tls != NULL;
            signed_well += passed;
            messages++;
            return channel_say(channel, "250 taken\r\n");
        }
        in_header = in_header && strcmp(line, "\r");
        passed = passed || (in_header && strstr(line, "dkim=pass"));
    }
    return false;
}

static bool answer(struct channel *channel, const char *command) {
    if (!strncasecmp(command, "EHLO", 4)) {
        return channel_say(channel, tls && !channel->tls ? "250-primary\r\n250-STARTTLS\r\n250-PIPELINING\r\n250 8BITMIME\r\n"
                                                         : "250-primary\r\n250-PIPELINING\r\n250 8BITMIME\r\n");
    } else if (!strncasecmp(command, "STARTTLS", 8)) {
        return tls && channel_say(channel, "220 go on\r\n") && channel_secure(channel, tls, SSL_accept);
    } else if (!strncasecmp(command, "DATA", 4)) {
        return channel_say(channel, "354 go on\r\n") && take_message(channel);
    } else if (!strncasecmp(command, "XCOUNT", 6)) {
        char counts[64];
        snprintf(counts, sizeof counts, "250 %d %d %d\r\n", messages, under_tls, signed_well);
        return channel_say(channel, counts);
    } else if (!strncasecmp(command, "QUIT", 4)) {
        channel_say(channel, "221 bye\r\n");
        return false;
    }
    return channel_say(channel, "250 ok\r\n");
}

static void *serve(void *socket) {
    struct channel channel;
    channel_open(&channel, (intptr_t)socket);
    bool open = channel_say(&channel, "220 primary ESMTP\r\n");
    for (char *command; open && (command = channel_line(&channel));) {
        open = answer(&channel, command);
    }
    channel_close(&channel);
    return NULL;
}

int main(int count, char **words) {
    require(count >= 2, "see the head of primary.c for the arguments");
    signal(SIGPIPE, SIG_IGN);
    if (count > 2) {
        tls = SSL_CTX_new(TLS_server_method());
        require(SSL_CTX_use_certificate_chain_file(tls, words[2]) && SSL_CTX_use_PrivateKey_file(tls, words[2], SSL_FILETYPE_PEM), words[2]);
    }
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_port = htons(atoi(words[1])), .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    int listener = socket(AF_INET, SOCK_STREAM, 0);
    setsockopt(listener, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int));
    require(!bind(listener, (void *)&address, sizeof address) && !listen(listener, 1024), "listening");
    for (intptr_t socket; (socket = accept(listener, NULL, NULL)) >= 0;) {
        pthread_t thread;
        require(!pthread_create(&thread, NULL, serve, (void *)socket), "a thread");
        pthread_detach(thread);
    }
    require(false, "accepting");
}
