<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.jamesdnsbl</groupId>
    <artifactId>james-dnsbl</artifactId>
    <version>1.0.0</version>
  </parent>

  <artifactId>james-dnsbl-integration-tests</artifactId>
  <description>Real James, real sockets, real peers</description>
</project>
