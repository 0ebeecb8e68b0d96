<?xml version="1.0"?>
<!--
  Single stages, mixed with James's own matchers and mailets. Two customers use the same list: the shop wants listed
  mail delivered with a tag in its subject, and the office wants it held.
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
      <matcher name="listed-for-shop" match="org.apache.james.mailetcontainer.impl.matchers.And">
        <matcher match="InContext=hosted.shop"/>
        <matcher match="ClientListed=blocklist"/>
      </matcher>
      <matcher name="listed-for-office" match="org.apache.james.mailetcontainer.impl.matchers.And">
        <matcher match="InContext=hosted.office"/>
        <matcher match="ClientListed"/>
      </matcher>

      <!-- These record an outcome for each recipient, and move no mail. -->
      <mailet match="All" class="AssignContext"/>
      <mailet match="All" class="CheckSender"/>
      <mailet match="All" class="CheckClient"/>

      <mailet match="SenderListedAs=black" class="ToRepository">
        <repositoryPath>file://var/mail/refused/</repositoryPath>
      </mailet>
      <mailet match="listed-for-shop" class="AddSubjectPrefix">
        <subjectPrefix>[listed]</subjectPrefix>
      </mailet>
      <mailet match="listed-for-office" class="ToRepository">
        <repositoryPath>file://var/mail/held/</repositoryPath>
      </mailet>

      <!-- A matcher runs its own check if no stage has. -->
      <mailet match="ContentRefused" class="ToRepository">
        <repositoryPath>file://var/mail/refused/</repositoryPath>
      </mailet>

      <mailet match="All" class="ToProcessor">
        <processor>transport</processor>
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
