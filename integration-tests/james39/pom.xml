<?xml version="1.0" encoding="UTF-8"?>
<!-- This has no parent, so that nothing of ours can change which versions James runs with. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <groupId>org.jamesdnsbl</groupId>
  <artifactId>james-dnsbl-james39</artifactId>
  <version>1.1.0</version>
  <packaging>pom</packaging>
  <description>Lays out James 3.9's mailet container in target/lib, for the program in host</description>

  <properties>
    <james.version>3.9.0</james.version>
  </properties>

  <dependencyManagement>
    <dependencies>
      <!-- The versions that James's own build settles on. -->
      <dependency>
        <groupId>org.apache.james</groupId>
        <artifactId>james-project</artifactId>
        <version>${james.version}</version>
        <type>pom</type>
        <scope>import</scope>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <dependencies>
    <dependency>
      <groupId>org.apache.james</groupId>
      <artifactId>james-server-mailetcontainer-impl</artifactId>
      <version>${james.version}</version>
    </dependency>
    <dependency>
      <groupId>org.apache.james</groupId>
      <artifactId>james-server-guice-utils</artifactId>
      <version>${james.version}</version>
    </dependency>
    <dependency>
      <groupId>org.apache.james</groupId>
      <artifactId>apache-mailet-standard</artifactId>
      <version>${james.version}</version>
    </dependency>
    <dependency>
      <groupId>org.apache.james</groupId>
      <artifactId>james-server-mailrepository-memory</artifactId>
      <version>${james.version}</version>
    </dependency>
    <!-- These would bring mailboxes, Sieve, and a range of BouncyCastle versions that sends Maven to other repositories. -->
    <dependency>
      <groupId>org.apache.james</groupId>
      <artifactId>james-server-guice-mailet</artifactId>
      <version>${james.version}</version>
      <exclusions>
        <exclusion>
          <groupId>*</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>org.apache.james</groupId>
      <artifactId>metrics-tests</artifactId>
      <version>${james.version}</version>
      <exclusions>
        <exclusion>
          <groupId>*</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <!-- A whole James has these for its protocols and its log, and our jar leaves them to James. -->
    <dependency>
      <groupId>io.netty</groupId>
      <artifactId>netty-handler</artifactId>
    </dependency>
    <dependency>
      <groupId>ch.qos.logback</groupId>
      <artifactId>logback-classic</artifactId>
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
