<?xml version="1.0" encoding="UTF-8"?>
<!-- Writes the tarball, and lays out the same files in ${deb.root} for jdeb. pom.xml runs it. -->
<project default="all">
  <property name="checkout" location=".."/>
  <property name="server" location="${checkout}/server/target"/>
  <property name="name" value="james-dnsbl-${project.version}"/>
  <property name="tree" location="target/${name}"/>

  <target name="all" depends="tarball,deb-root"/>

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
      <fileset dir="${server}" includes="james-dnsbl-server.jar ${libraries}"/>
      <fileset dir="${checkout}" includes="LICENSE,README.md,docs/**,conf-samples/**"/>
    </copy>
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
      <fileset dir="${tree}" includes="README.md,docs/**,conf-samples/**"/>
    </copy>
    <copy file="${tree}/LICENSE" tofile="${deb.root}/usr/share/doc/james-dnsbl/copyright"/>
    <copy file="${tree}/completion/dnsbl" todir="${deb.root}/usr/share/bash-completion/completions"/>
    <copy file="${tree}/systemd/dnsbl.service" todir="${deb.root}/lib/systemd/system"/>
    <mkdir dir="${deb.root}/usr/bin"/>
    <mkdir dir="${deb.root}/usr/share/man/man1"/>
    <gzip src="${tree}/man/man1/dnsbl.1" destfile="${deb.root}/usr/share/man/man1/dnsbl.1.gz"/>
  </target>
</project>
