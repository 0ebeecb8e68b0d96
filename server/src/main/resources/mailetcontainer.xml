<?xml version="1.0"?>
<!--
  The standalone server's pipeline. A file of this name in the configuration folder replaces it.
  The checks have run at SMTP time; these stages reuse what they found.
  While no file replaces this one, routed mail that passed for every recipient is spared the trip through it.
  Mail that reaches the end of a processor is held, not deleted.
-->
<mailetcontainer>
  <spooler>
    <threads>16</threads>
  </spooler>
  <processors>
    <processor state="root">
      <!-- Holds the copies of recipients whose content rules refuse a message that others accepted. -->
      <mailet match="All" class="ApplyPolicy"/>
      <mailet match="All" class="RelayToPrimary">
        <outbound>true</outbound>
      </mailet>
    </processor>
    <processor state="error">
      <mailet match="All" class="HoldMail">
        <reason>a stage of the pipeline failed</reason>
        <!-- If even that fails, the mail stays in the spool. -->
        <onMailetException>propagate</onMailetException>
      </mailet>
    </processor>
  </processors>
</mailetcontainer>
