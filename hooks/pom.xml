<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.jamesdnsbl</groupId>
    <artifactId>james-dnsbl</artifactId>
    <version>1.1.0</version>
  </parent>

  <artifactId>james-dnsbl-hooks</artifactId>
  <description>The checks at SMTP time, so that a refusal is a reply and not a bounce</description>

  <dependencies>
    <dependency>
      <groupId>org.jamesdnsbl</groupId>
      <artifactId>james-dnsbl-adapter</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.apache.james</groupId>
      <artifactId>james-server-protocols-smtp</artifactId>
      <version>${james.version}</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>
</project>
