/*
 * SMTP clients that cost little, since they share the cores with the server.
 *
 *   clients PORT FIRST_ADDRESS ADDRESSES SESSIONS AT_ONCE tls|clear [MAIL_FILE]
 *
 * Each session is one connection from the next address, with a full TLS handshake. Without MAIL_FILE it ends after
 * RCPT. That file holds, for each message, a line "SENDER LENGTH" and the dot-stuffed bytes.
 * Prints "CODE COUNT" for each reply that ended a session; 0 stands for a broken one.
 */
#include "channel.h"

#include <stdatomic.h>

struct mail {
    char sender[256];
    size_t length;
    char *bytes;
};

static struct sockaddr_in server = {.sin_family = AF_INET};
static uint32_t first_address;
static int addresses, sessions, mail_count;
static struct mail *mails;
static SSL_CTX *tls;
static atomic_int next_session, endings[1000];

static int reply(struct channel *channel) {
    for (char *line; (line = channel_line(channel));) {
        if (strlen(line) < 4 || line[3] != '-') {
            return atoi(line) % 1000;
        }
    }
    return 0;
}

static int ask(struct channel *channel, const char *command) {
    return channel_say(channel, command) ? reply(channel) : 0;
}

static int converse(struct channel *channel, const struct mail *mail) {
    const char *ehlo = "EHLO client.example.org\r\n";
    if (reply(channel) != 220 || ask(channel, ehlo) != 250) {
        return 0;
    }
    if (tls && (ask(channel, "STARTTLS\r\n") != 220 || !channel_secure(channel, tls, SSL_connect) || ask(channel, ehlo) != 250)) {
        return 0;
    }
    char command[300];
    snprintf(command, sizeof command, "MAIL FROM:<%s>\r\n", mail ? mail->sender : "ann@example.org");
    int code = ask(channel, command);
    if (code == 250) {
        code = ask(channel, "RCPT TO:<bob@one.example>\r\n");
    }
    if (code == 250 && mail && (code = ask(channel, "DATA\r\n")) == 354) {
        code = channel_write(channel, mail->bytes, mail->length) ? reply(channel) : 0;
    }
    ask(channel, "QUIT\r\n");
    return code;
}

static void *play(void *unused) {
    for (int number; (number = next_session++) < sessions;) {
        struct sockaddr_in source = {.sin_family = AF_INET, .sin_addr.s_addr = htonl(first_address + number % addresses)};
        struct channel channel;
        channel_open(&channel, socket(AF_INET, SOCK_STREAM, 0));
        /* Without this, the search for a free port would be what is measured. */
        setsockopt(channel.socket, IPPROTO_IP, IP_BIND_ADDRESS_NO_PORT, &(int){1}, sizeof(int));
        bool connected = !bind(channel.socket, (void *)&source, sizeof source) && !connect(channel.socket, (void *)&server, sizeof server);
        endings[connected ? converse(&channel, mail_count ? &mails[number % mail_count] : NULL) : 0]++;
        channel_close(&channel);
    }
    return unused;
}

static void read_mails(const char *name) {
    FILE *file = fopen(name, "rb");
    require(file, name);
    for (struct mail mail; fscanf(file, "%255s %zu", mail.sender, &mail.length) == 2 && fgetc(file) == '\n';) {
        mail.bytes = malloc(mail.length);
        require(mail.bytes && fread(mail.bytes, 1, mail.length, file) == mail.length, name);
        mails = realloc(mails, (mail_count + 1) * sizeof mail);
        require(mails, name);
        mails[mail_count++] = mail;
    }
    fclose(file);
}

int main(int count, char **words) {
    require(count >= 7, "see the head of clients.c for the arguments");
    signal(SIGPIPE, SIG_IGN);
    server.sin_port = htons(atoi(words[1]));
    server.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
    first_address = ntohl(inet_addr(words[2]));
    addresses = atoi(words[3]);
    sessions = atoi(words[4]);
    int at_once = atoi(words[5]);
    tls = strcmp(words[6], "tls") ? NULL : SSL_CTX_new(TLS_client_method());
    /* OpenSSL's own first choice, whatever openssl.cnf says: a key on another curve can cost more than the server's work. */
    require(!tls || SSL_CTX_set1_groups_list(tls, "X25519:P-256"), "the curves");
    if (count > 7) {
        read_mails(words[7]);
    }
    pthread_t threads[at_once];
    for (int i = 0; i < at_once; i++) {
        require(!pthread_create(&threads[i], NULL, play, NULL), "a thread");
    }
    for (int i = 0; i < at_once; i++) {
        pthread_join(threads[i], NULL);
    }
    for (int code = 0; code < 1000; code++) {
        if (endings[code]) {
            printf("%d %d\n", code, endings[code]);
        }
    }
}
