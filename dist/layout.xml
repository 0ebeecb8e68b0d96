<?xml version="1.0" encoding="UTF-8"?>
<!-- Writes the tarball, and lays out the same files in ${deb.root} for jdeb. pom.xml runs it. -->
<project default="all">
  <property name="checkout" location=".."/>
  <property name="server" location="${checkout}/server/target"/>
  <property name="name" value="james-dnsbl-${project.version}"/>
  <property name="tree" location="target/${name}"/>

  <target name="all" depends="tarball,deb-root"/>

  <macrodef name="third-party">
    <attribute name="bom"/>
    <attribute name="to"/>
    <sequential>
      <java sourcefile="src/build/ThirdParty.java" fork="true" failonerror="true" classpathref="maven.plugin.classpath">
        <jvmarg value="-XX:TieredStopAtLevel=1"/>
        <arg file="@{bom}"/>
        <arg file="${settings.localRepository}"/>
        <arg file="@{to}"/>
      </java>
    </sequential>
  </macrodef>

  <!-- Debian's policy asks for the highest compression, which Ant's own task cannot give. -->
  <macrodef name="gzip-9">
    <attribute name="src"/>
    <attribute name="to"/>
    <sequential>
      <exec executable="gzip" failonerror="true">
        <arg value="-9n"/>
        <redirector input="@{src}" output="@{to}" binaryOutput="true"/>
      </exec>
    </sequential>
  </macrodef>

  <target name="about-extension">
    <third-party bom="${about}/extension/bom.cdx.json" to="${about}/extension/THIRD-PARTY.txt"/>
  </target>

  <target name="tree">
    <delete dir="${tree}"/>
    <!-- Only the jars that the manifest names: an earlier build may have left others in lib. -->
    <loadresource property="libraries">
      <zipentry zipfile="${server}/james-dnsbl-server.jar" name="META-INF/MANIFEST.MF"/>
      <filterchain>
        <tokenfilter>
          <filetokenizer/>
          <replaceregex pattern="\r\n " replace="" flags="g"/>
          <replaceregex pattern=".*Class-Path: ([^\r]*).*" replace="\1" flags="s"/>
        </tokenfilter>
      </filterchain>
    </loadresource>
    <copy todir="${tree}">
      <fileset dir="${server}" includes="james-dnsbl-server.jar bom.cdx.json ${libraries}"/>
      <fileset dir="${checkout}" includes="LICENSE,README.md,docs/**,conf-samples/**"/>
    </copy>
    <copy file="${checkout}/server/src/main/resources/mailetcontainer.xml" todir="${tree}/conf-samples/pipeline"/>
    <replace dir="${tree}/docs" includes="*.md" encoding="UTF-8"
             token="(../server/src/main/resources/" value="(../conf-samples/pipeline/"/>
    <!-- Any other link into the source tree would be dead here, so only its words stay. -->
    <replaceregexp match="\[([^]]*)\]\((?!https?:|#|(\.\./)?(docs/|conf-samples|README|LICENSE)|[\w-]+\.(md|png))[^)]*\)"
                   replace="\1" flags="g" encoding="UTF-8">
      <fileset dir="${tree}" includes="README.md,docs/*.md"/>
    </replaceregexp>
    <third-party bom="${tree}/bom.cdx.json" to="${tree}/THIRD-PARTY.txt"/>
    <copy file="src/main/launcher/dnsbl" todir="${tree}/bin"/>
    <copy file="src/main/launcher/jvm.sh" todir="${tree}/libexec"/>
    <copy file="src/main/launcher/make-class-archive" todir="${tree}/libexec"/>
    <copy file="src/main/systemd/dnsbl.service" todir="${tree}/systemd"/>
    <copy file="src/main/man/dnsbl.1" todir="${tree}/man/man1">
      <filterset>
        <filter token="VERSION" value="${project.version}"/>
      </filterset>
    </copy>
    <mkdir dir="${tree}/completion"/>
    <java jar="${server}/james-dnsbl-server.jar" fork="true" failonerror="true" logError="true"
          output="${tree}/completion/dnsbl">
      <arg value="completion"/>
    </java>
    <!-- It is sourced, never run. -->
    <replaceregexp file="${tree}/completion/dnsbl" match="\A#!.*\n" replace=""/>
  </target>

  <target name="tarball" depends="tree">
    <delete file="target/${name}.tar.gz"/>
    <tar destfile="target/${name}.tar.gz" compression="gzip" longfile="posix">
      <tarfileset dir="${tree}" prefix="${name}" excludes="bin/dnsbl,libexec/make-class-archive"/>
      <tarfileset dir="${tree}" prefix="${name}" includes="bin/dnsbl,libexec/make-class-archive" filemode="755"/>
    </tar>
  </target>

  <target name="deb-root" depends="tree">
    <delete dir="${deb.root}"/>
    <copy todir="${deb.root}/usr/share/james-dnsbl">
      <fileset dir="${tree}" includes="*.jar,lib/**,bin/**,libexec/**"/>
    </copy>
    <copy todir="${deb.root}/usr/share/doc/james-dnsbl">
      <fileset dir="${tree}" includes="README.md,THIRD-PARTY.txt,bom.cdx.json,docs/**,conf-samples/**"/>
    </copy>
    <copy file="src/main/deb-doc/copyright" todir="${deb.root}/usr/share/doc/james-dnsbl"/>
    <replace dir="${deb.root}/usr/share/doc/james-dnsbl" includes="**/*.md" encoding="UTF-8"
             token="LICENSE)" value="copyright)"/>
    <copy file="${tree}/completion/dnsbl" todir="${deb.root}/usr/share/bash-completion/completions"/>
    <copy file="${tree}/systemd/dnsbl.service" todir="${deb.root}/lib/systemd/system"/>
    <mkdir dir="${deb.root}/usr/bin"/>
    <mkdir dir="${deb.root}/usr/share/man/man1"/>
    <gzip-9 src="${tree}/man/man1/dnsbl.1" to="${deb.root}/usr/share/man/man1/dnsbl.1.gz"/>
    <gzip-9 src="src/main/deb-doc/changelog" to="${deb.root}/usr/share/doc/james-dnsbl/changelog.gz"/>
  </target>
</project>
