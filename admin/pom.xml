<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.jamesdnsbl</groupId>
    <artifactId>james-dnsbl</artifactId>
    <version>1.1.0</version>
  </parent>

  <artifactId>james-dnsbl-admin</artifactId>
  <description>WebAdmin routes: status page, JSON, metrics and health</description>

  <dependencies>
    <dependency>
      <groupId>org.jamesdnsbl</groupId>
      <artifactId>james-dnsbl-adapter</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.prometheus</groupId>
      <artifactId>prometheus-metrics-core</artifactId>
      <version>1.10.0</version>
    </dependency>
    <dependency>
      <groupId>io.prometheus</groupId>
      <artifactId>prometheus-metrics-exposition-textformats</artifactId>
      <version>1.10.0</version>
    </dependency>
    <dependency>
      <groupId>org.apache.james</groupId>
      <artifactId>james-server-webadmin-core</artifactId>
      <version>${james.version}</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>
</project>
