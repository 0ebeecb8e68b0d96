<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.jamesdnsbl</groupId>
    <artifactId>james-dnsbl</artifactId>
    <version>1.0.0</version>
  </parent>

  <artifactId>james-dnsbl-dist</artifactId>
  <description>The extension jar, the tarball and the Debian package</description>
</project>
