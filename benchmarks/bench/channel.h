/* A blocking connection that reads lines, in clear or under TLS. */
#define _GNU_SOURCE
#include <arpa/inet.h>
#include <netinet/tcp.h>
#include <openssl/ssl.h>
#include <pthread.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct channel {
    int socket;
    SSL *tls;
    size_t start, end;
    char buffer[65536];
};

static void require(bool holds, const char *what) {
    if (!holds) {
        perror(what);
        exit(1);
    }
}

static void channel_open(struct channel *channel, int socket) {
    channel->socket = socket;
    channel->tls = NULL;
    channel->start = channel->end = 0;
    setsockopt(socket, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
    setsockopt(socket, SOL_SOCKET, SO_RCVTIMEO, &(struct timeval){.tv_sec = 120}, sizeof(struct timeval));
}

static bool channel_secure(struct channel *channel, SSL_CTX *context, int (*handshake)(SSL *)) {
    channel->tls = SSL_new(context);
    return SSL_set_fd(channel->tls, channel->socket) && handshake(channel->tls) == 1;
}

static bool channel_write(struct channel *channel, const char *bytes, size_t length) {
    return (channel->tls ? SSL_write(channel->tls, bytes, length) : write(channel->socket, bytes, length)) == (ssize_t)length;
}

static bool channel_say(struct channel *channel, const char *text) {
    return channel_write(channel, text, strlen(text));
}

/* The next line without its LF, valid until the next call. NULL at the end, or for a line that fills the buffer. */
static char *channel_line(struct channel *channel) {
    char *end;
    while (!(end = memchr(channel->buffer + channel->start, '\n', channel->end - channel->start))) {
        channel->end -= channel->start;
        memmove(channel->buffer, channel->buffer + channel->start, channel->end);
        channel->start = 0;
        char *free_space = channel->buffer + channel->end;
        size_t room = sizeof channel->buffer - channel->end;
        ssize_t got = channel->tls ? SSL_read(channel->tls, free_space, room) : read(channel->socket, free_space, room);
        if (got <= 0) {
            return NULL;
        }
        channel->end += got;
    }
    char *line = channel->buffer + channel->start;
    *end = '\0';
    channel->start = end + 1 - channel->buffer;
    return line;
}

static void channel_close(struct channel *channel) {
    SSL_free(channel->tls);
    close(channel->socket);
}
