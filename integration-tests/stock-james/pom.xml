<?xml version="1.0" encoding="UTF-8"?>
<!-- This has no parent, so that nothing of ours can change which versions James runs with. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <groupId>org.jamesdnsbl</groupId>
  <artifactId>james-dnsbl-stock-james</artifactId>
  <version>1.1.0</version>
  <packaging>pom</packaging>
  <description>Lays out Apache James's memory app in target/lib, for the tests of the extension jar</description>

  <properties>
    <james.version>3.8.1</james.version>
  </properties>

  <dependencyManagement>
    <dependencies>
      <!-- The versions that James's own build settles on. -->
      <dependency>
        <groupId>org.apache.james</groupId>
        <artifactId>james-server-memory-app</artifactId>
        <version>${james.version}</version>
        <type>pom</type>
        <scope>import</scope>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <dependencies>
    <dependency>
      <groupId>org.apache.james</groupId>
      <artifactId>james-server-memory-app</artifactId>
      <version>${james.version}</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <version>3.8.1</version>
        <executions>
          <execution>
            <phase>package</phase>
            <goals>
              <goal>copy-dependencies</goal>
            </goals>
            <configuration>
              <includeScope>runtime</includeScope>
              <outputDirectory>${project.build.directory}/lib</outputDirectory>
              <silent>true</silent>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
