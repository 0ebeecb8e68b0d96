<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.jamesdnsbl</groupId>
    <artifactId>james-dnsbl</artifactId>
    <version>1.1.0</version>
  </parent>

  <artifactId>james-dnsbl-benchmarks</artifactId>
  <description>JMH benchmarks. Run them with: mvn -q -Pjmh -pl benchmarks -am compile</description>

  <properties>
    <jmh.version>1.37</jmh.version>
    <!-- JMH's own arguments, as in -Djmh="Decision -f 3". -->
    <jmh/>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.jamesdnsbl</groupId>
      <artifactId>james-dnsbl-core</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.openjdk.jmh</groupId>
      <artifactId>jmh-core</artifactId>
      <version>${jmh.version}</version>
    </dependency>
  </dependencies>

  <profiles>
    <profile>
      <id>jmh</id>
      <build>
        <!-- Classes from an ordinary build lack JMH's generated code, and would count as up to date. -->
        <directory>target/jmh</directory>
        <plugins>
          <plugin>
            <artifactId>maven-compiler-plugin</artifactId>
            <configuration>
              <proc combine.self="override"/>
              <annotationProcessorPaths>
                <path>
                  <groupId>org.openjdk.jmh</groupId>
                  <artifactId>jmh-generator-annprocess</artifactId>
                  <version>${jmh.version}</version>
                </path>
              </annotationProcessorPaths>
            </configuration>
          </plugin>
          <plugin>
            <groupId>org.codehaus.mojo</groupId>
            <artifactId>exec-maven-plugin</artifactId>
            <version>3.5.0</version>
            <executions>
              <execution>
                <phase>compile</phase>
                <goals>
                  <goal>exec</goal>
                </goals>
                <configuration>
                  <executable>${java.home}/bin/java</executable>
                  <commandlineArgs>-classpath %classpath org.openjdk.jmh.Main -foe true ${jmh}</commandlineArgs>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
