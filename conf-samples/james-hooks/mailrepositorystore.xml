<?xml version="1.0"?>
<!-- Mail that is set aside lies under var/mail, and outlives a restart. -->
<mailrepositorystore>
  <defaultProtocol>file</defaultProtocol>
  <mailrepositories>
    <mailrepository class="org.apache.james.mailrepository.file.FileMailRepository">
      <protocols>
        <protocol>file</protocol>
      </protocols>
      <config FIFO="false" CACHEKEYS="true"/>
    </mailrepository>
  </mailrepositories>
</mailrepositorystore>
