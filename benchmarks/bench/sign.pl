# Signs each file named on stdin, as "DOMAIN FILE", in place: RSA-SHA256, relaxed/relaxed, with the key in the argument.
use strict;
use warnings;
use Mail::DKIM::PrivateKey;
use Mail::DKIM::Signer;
use Mail::DKIM::TextWrap;

my $key = Mail::DKIM::PrivateKey->load(File => $ARGV[0]);
while (my $line = <STDIN>) {
    chomp $line;
    my ($domain, $name) = split / /, $line, 2;
    open my $file, '+<:raw', $name or die "$name: $!";
    my $message = do { local $/; <$file> };
    my $signer = Mail::DKIM::Signer->new(Algorithm => 'rsa-sha256', Method => 'relaxed/relaxed', Domain => $domain, Selector => 'key', Key => $key);
    $signer->PRINT($message);
    $signer->CLOSE;
    seek $file, 0, 0;
    print $file $signer->signature->as_string, "\r\n", $message;
    close $file or die "$name: $!";
}
