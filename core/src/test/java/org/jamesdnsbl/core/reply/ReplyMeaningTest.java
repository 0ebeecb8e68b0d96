package org.jamesdnsbl.core.reply;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.net.InetAddresses;
import java.net.InetAddress;
import org.jamesdnsbl.core.smtp.Reply;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReplyMeaningTest {
    private static final InetAddress OURS = InetAddresses.forString("192.0.2.7");

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        # Postfix
        ACCEPTED            | RCPT | 250 2.1.5 Ok
        NO_MAILBOX          | RCPT | 550 5.1.1 <b@x.example>: Recipient address rejected: User unknown in relay recipient table
        NO_MAILBOX          | RCPT | 550 5.1.6 <b@x.example>: Recipient address rejected: User has moved to c@x.example
        ABOUT_US            | RCPT | 554 5.7.1 <b@x.example>: Relay access denied
        LATER               | RCPT | 454 4.7.1 <b@x.example>: Relay access denied
        ABOUT_US            | RCPT | 554 5.7.1 Service unavailable; Client host [198.51.100.1] blocked using bl.example
        ABOUT_US            | RCPT | 550 5.7.1 Client host rejected: cannot find your reverse hostname, [198.51.100.1]
        ABOUT_US            | RCPT | 504 5.5.2 <mx2>: Helo command rejected: need fully-qualified hostname
        ABOUT_US            | RCPT | 550 5.7.23 <b@x.example>: Recipient address rejected: Message rejected due to: SPF fail
        SENDER_REFUSED      | RCPT | 554 5.7.1 <a@y.example>: Sender address rejected: Access denied
        SENDER_REFUSED      | RCPT | 550 5.1.8 <a@y.example>: Sender address rejected: Domain not found
        MESSAGE_REFUSED     | RCPT | 554 5.7.1 <b@x.example>: Recipient address rejected: Access denied
        TOO_MANY_RECIPIENTS | RCPT | 452 4.5.3 Error: too many recipients
        MESSAGE_REFUSED     | MAIL | 552 5.3.4 Message size exceeds fixed limit
        LOGIN_REQUIRED      | MAIL | 530 5.7.0 Must issue a STARTTLS command first
        LATER               | RCPT | 421 4.7.0 mx.x.example Error: too many errors
        # Exim
        PERHAPS_NO_MAILBOX  | RCPT | 550 Unrouteable address
        ABOUT_US            | RCPT | 550 relay not permitted
        SENDER_REFUSED      | RCPT | 550 Verification failed for <a@y.example> Unrouteable address Sender verify failed
        ABOUT_US            | RCPT | 550 rejected because 192.0.2.7 is in a black list at bl.example
        ABOUT_US            | RCPT | 550 [SPF] 198.51.100.1 is not allowed to send mail from y.example.
        ABOUT_US            | MAIL | 550 HELO required before MAIL
        TOO_MANY_RECIPIENTS | RCPT | 552 too many recipients
        TOO_MANY_RECIPIENTS | RCPT | 452 too many recipients
        MESSAGE_REFUSED     | DATA | 552 Message size exceeds maximum permitted
        # Exchange
        NO_MAILBOX          | RCPT | 550 5.1.10 RESOLVER.ADR.RecipientNotFound; Recipient not found by SMTP address lookup
        ABOUT_US            | RCPT | 550 5.7.1 Unable to relay for b@x.example
        ABOUT_US            | RCPT | 550 5.7.54 SMTP; Unable to relay recipient in non-accepted domain
        SENDER_REFUSED      | MAIL | 550 5.7.1 Client does not have permissions to send as this sender
        LOGIN_REQUIRED      | MAIL | 530 5.7.1 Client was not authenticated
        MAILBOX_FULL        | DATA | 554 5.2.2 mailbox full
        # Microsoft 365
        PERHAPS_NO_MAILBOX  | RCPT | 550 5.4.1 Recipient address rejected: Access denied. [AM1.eurprd01.prod.outlook.com]
        ABOUT_US            | RCPT | 550 5.4.1 [b@x.example]: Relay Access Denied
        ABOUT_US            | RCPT | 550 5.7.606 Access denied, banned sending IP [198.51.100.1].
        ABOUT_US            | RCPT | 550 5.7.708 Service unavailable. Access denied, traffic not accepted from this IP.
        ABOUT_US            | RCPT | 550 5.7.64 TenantAttribution; Relay Access Denied
        TOO_MANY_RECIPIENTS | RCPT | 550 5.5.3 Too many recipients
        # Google
        NO_MAILBOX          | RCPT | 550 5.1.1 The email account that you tried to reach does not exist. - gsmtp
        NO_MAILBOX          | RCPT | 550 5.2.1 The email account that you tried to reach is inactive. - gsmtp
        MAILBOX_FULL        | RCPT | 552 5.2.2 The recipient's inbox is out of storage space and inactive. - gsmtp
        LATER               | RCPT | 452 4.2.2 The recipient's inbox is out of storage space. - gsmtp
        ABOUT_US            | DATA | 550 5.7.26 This mail has been blocked because the sender is unauthenticated. - gsmtp
        ABOUT_US            | DATA | 550 5.7.25 [192.0.2.7] The IP address sending this message does not have a PTR record
        MESSAGE_REFUSED     | DATA | 550 5.7.1 [192.0.2.7] Our system has detected that this message is likely unsolicited
        # qmail, and others that put the code elsewhere
        NO_MAILBOX          | RCPT | 550 sorry, no mailbox here by that name (#5.1.1)
        ABOUT_US            | RCPT | 553 sorry, that domain isn't in my list of allowed rcpthosts (#5.7.1)
        SENDER_REFUSED      | RCPT | 553 sorry, your envelope sender is in my badmailfrom list (#5.7.1)
        MAILBOX_FULL        | RCPT | 552 user is over quota (#5.2.2)
        MESSAGE_REFUSED     | RCPT | 550 #5.1.0 Address rejected.
        # What is echoed is not said
        SENDER_REFUSED      | RCPT | 554 5.7.1 <spf@relay.example>: Sender address rejected: Access denied
        PERHAPS_NO_MAILBOX  | RCPT | 550 helo@x.example unknown at relay.x.example
        PERHAPS_NO_MAILBOX  | RCPT | 550 <"client host (#5.1.1)"@x.example> unknown
        PERHAPS_NO_MAILBOX  | RCPT | 550 a@[192.0.2.7] may not write to <relay>
        PERHAPS_NO_MAILBOX  | RCPT | 550 no such user at 192.0.2.70 or 5.1.1.4
        PERHAPS_NO_MAILBOX  | RCPT | 550 User unknown in relay recipient table
        # Codes outweigh words
        NO_MAILBOX          | RCPT | 550 5.1.1 no such user, client host [192.0.2.7]
        MESSAGE_REFUSED     | RCPT | 550 5.2.0 relaying to this mailbox is off
        SENDER_REFUSED      | MAIL | 550 5.1.1 unknown sender
        LOGIN_REQUIRED      | RCPT | 530 5.7.0 log in before relaying
        LATER               | RCPT | 354 go ahead
        """)
    void readsThePrimariesWordings(ReplyMeaning meaning, ReplyTo command, String line) {
        assertThat(ReplyMeaning.of(reply(line), command, OURS)).isEqualTo(meaning);
    }

    @ParameterizedTest
    @CsvSource({"[2001:DB8:0:0:0:0:0:7] is banned", "[IPv6:2001:db8::7] is banned", "2001:db8::7: banned"})
    void knowsOurIpv6AddressHoweverItIsSpelled(String text) {
        Reply reply = reply("550 5.7.1 " + text);

        assertThat(ReplyMeaning.of(reply, ReplyTo.RCPT, InetAddresses.forString("2001:db8::7")))
                .isEqualTo(ReplyMeaning.ABOUT_US);
        assertThat(ReplyMeaning.of(reply, ReplyTo.RCPT, InetAddresses.forString("2001:db8::8")))
                .isEqualTo(ReplyMeaning.MESSAGE_REFUSED);
    }

    @Test
    void aStrangersWordsDoNotCount() {
        assertThat(ReplyMeaning.byCodes(reply("554 5.7.1 Relay access denied"), ReplyTo.RCPT))
                .isEqualTo(ReplyMeaning.MESSAGE_REFUSED);
    }

    private static Reply reply(String line) {
        String[] words = line.split(" ", 3);
        int code = Integer.parseInt(words[0]);
        return words[1].matches("[245]\\.\\d+\\.\\d+")
                ? new Reply(code, words[1], words[2])
                : new Reply(code, null, line.substring(4));
    }
}
