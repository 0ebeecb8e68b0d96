<?xml version="1.0"?>
<!-- Start James with -Dlogback.configurationFile=conf/logback.xml. Each decision is one INFO line. -->
<configuration>
  <appender name="console" class="ch.qos.logback.core.ConsoleAppender">
    <encoder>
      <pattern>%d{ISO8601} %-5level %logger{0} %msg%n</pattern>
    </encoder>
  </appender>
  <logger name="org.jamesdnsbl" level="INFO"/>
  <logger name="org.apache.james.GuiceJamesServer" level="INFO"/>
  <root level="WARN">
    <appender-ref ref="console"/>
  </root>
</configuration>
