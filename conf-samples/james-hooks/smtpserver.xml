<?xml version="1.0"?>
<smtpservers>
  <smtpserver enabled="true">
    <jmxName>smtpserver</jmxName>
    <bind>127.0.0.1:2525</bind>
    <helloName autodetect="false">mx.office.example</helloName>
    <connectiontimeout>300</connectiontimeout>
    <maxmessagesize>50M</maxmessagesize>
    <!-- Logins cross the wire in clear here. Set up <tls> and requireSSL before you listen beyond loopback. -->
    <auth>
      <announce>always</announce>
      <requireSSL>false</requireSSL>
    </auth>
    <verifyIdentity>false</verifyIdentity>
    <!-- There is no <authorizedAddresses>, so only a login may send to other domains. -->
    <handlerchain>
      <!-- The one line that differs from a stock file. It comes first. -->
      <handler class="org.jamesdnsbl.hooks.DnsblHooks"/>
      <handler class="org.apache.james.smtpserver.fastfail.ValidRcptHandler"/>
      <handler class="org.apache.james.smtpserver.CoreCmdHandlerLoader"/>
    </handlerchain>
  </smtpserver>
</smtpservers>
