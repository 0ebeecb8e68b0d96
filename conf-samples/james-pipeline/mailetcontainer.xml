<?xml version="1.0"?>
<!--
  Pipeline only: this is the one file of James's that changes. Every check of dnsbl.conf runs after the SMTP
  dialogue, for each recipient.
-->
<mailetcontainer enableJmx="false">
  <context>
    <postmaster>postmaster@office.example</postmaster>
  </context>
  <spooler>
    <threads>20</threads>
    <errorRepository>file://var/mail/error/</errorRepository>
  </spooler>

  <processors>
    <processor state="root" enableJmx="false">
      <mailet match="All" class="ApplyPolicy">
        <refusedProcessor>dnsbl-refused</refusedProcessor>
        <deferredProcessor>dnsbl-deferred</deferredProcessor>
      </mailet>
      <mailet match="All" class="ToProcessor">
        <processor>transport</processor>
      </mailet>
    </processor>

    <!-- The client has had its 250, so a refusal cannot be a reply. Keep the mail, and never bounce it. -->
    <processor state="dnsbl-refused" enableJmx="false">
      <mailet match="All" class="ToRepository">
        <repositoryPath>file://var/mail/refused/</repositoryPath>
      </mailet>
    </processor>

    <!-- What would have been a 4xx, such as a login over its rate limit, is judged again later. -->
    <processor state="dnsbl-deferred" enableJmx="false">
      <mailet match="All" class="Requeue">
        <processor>root</processor>
        <delay>5m</delay>
      </mailet>
    </processor>

    <!-- From here on it is an ordinary James. -->
    <processor state="transport" enableJmx="false">
      <matcher name="may-relay" match="org.apache.james.mailetcontainer.impl.matchers.Or">
        <matcher match="SMTPAuthSuccessful"/>
        <matcher match="SMTPIsAuthNetwork"/>
        <matcher match="SentByMailet"/>
      </matcher>

      <mailet match="All" class="PostmasterAlias"/>
      <mailet match="RelayLimit=50" class="ToRepository">
        <repositoryPath>file://var/mail/loop/</repositoryPath>
      </mailet>
      <mailet match="All" class="RemoveMimeHeader">
        <name>bcc</name>
      </mailet>
      <mailet match="All" class="RecipientRewriteTable">
        <errorProcessor>error</errorProcessor>
      </mailet>
      <mailet match="RecipientIsLocal" class="LocalDelivery"/>
      <mailet match="HostIsLocal" class="ToRepository">
        <repositoryPath>file://var/mail/address-error/</repositoryPath>
      </mailet>
      <mailet match="may-relay" class="RemoteDelivery">
        <outgoing>outgoing</outgoing>
        <sendpartial>true</sendpartial>
        <bounceProcessor>bounces</bounceProcessor>
      </mailet>
      <mailet match="All" class="ToRepository">
        <repositoryPath>file://var/mail/relay-denied/</repositoryPath>
      </mailet>
    </processor>

    <processor state="bounces" enableJmx="false">
      <mailet match="All" class="DSNBounce">
        <passThrough>false</passThrough>
      </mailet>
    </processor>

    <!-- Unlike James's own file, this sends no bounce: the sender of unwanted mail is usually forged. -->
    <processor state="error" enableJmx="false">
      <mailet match="All" class="ToRepository">
        <repositoryPath>file://var/mail/error/</repositoryPath>
        <onMailetException>propagate</onMailetException>
      </mailet>
    </processor>
  </processors>
</mailetcontainer>
