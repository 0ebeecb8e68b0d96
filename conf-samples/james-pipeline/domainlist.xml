<?xml version="1.0"?>
<!-- The domains whose mailboxes are on this James. A domain that has `relay` in dnsbl.conf does not belong here. -->
<domainlist>
  <autodetect>false</autodetect>
  <autodetectIP>false</autodetectIP>
  <defaultDomain>office.example</defaultDomain>
  <domainnames>
    <domainname>office.example</domainname>
    <domainname>shop.example</domainname>
  </domainnames>
</domainlist>
