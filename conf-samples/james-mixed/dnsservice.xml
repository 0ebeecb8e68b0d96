<?xml version="1.0"?>
<!-- James's own look-ups. The checks do not use these; they follow dns.servers in dnsbl.properties. -->
<dnsservice>
  <autodiscover>true</autodiscover>
  <authoritative>false</authoritative>
</dnsservice>
