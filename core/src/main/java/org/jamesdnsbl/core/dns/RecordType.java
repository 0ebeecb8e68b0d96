package org.jamesdnsbl.core.dns;

public enum RecordType {
    A,
    AAAA,
    MX,
    NS,
    PTR,
    TXT
}
