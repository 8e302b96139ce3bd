<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.nadir</groupId>
    <artifactId>nadir-parent</artifactId>
    <version>0.2.0-SNAPSHOT</version>
  </parent>
  <artifactId>nadir-tests</artifactId>
  <description>Tests that span modules: backend agreement, published references, the command, embedding.</description>

  <properties>
    <maven.install.skip>true</maven.install.skip>
    <skip.companions>true</skip.companions>
    <!-- Unpinned, tests this small would run only the scalar twins of the vector loops. -->
    <test.jvm.flags>--add-modules jdk.incubator.vector -Dnadir.simd.pinned=true</test.jvm.flags>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.nadir</groupId>
      <artifactId>nadir-cli</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
      <version>${jackson.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <!-- Tests named *IT use the packaged jars. -->
        <artifactId>maven-failsafe-plugin</artifactId>
        <configuration>
          <useModulePath>false</useModulePath>
          <argLine>-Douter.offline=${settings.offline}</argLine>
          <systemPropertyVariables>
            <nadir.root>${maven.multiModuleProjectDirectory}</nadir.root>
            <nadir.version>${project.version}</nadir.version>
            <outer.home>${maven.home}</outer.home>
            <outer.repository>${settings.localRepository}</outer.repository>
            <outer.settings>${session.request.userSettingsFile.path}</outer.settings>
          </systemPropertyVariables>
        </configuration>
        <executions>
          <execution>
            <goals>
              <goal>integration-test</goal>
              <goal>verify</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <id>java-25</id>
      <activation>
        <property>
          <name>env.JAVA25_HOME</name>
        </property>
      </activation>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-surefire-plugin</artifactId>
            <executions>
              <execution>
                <id>java-25</id>
                <goals>
                  <goal>test</goal>
                </goals>
                <configuration>
                  <jvm>${env.JAVA25_HOME}/bin/java</jvm>
                  <argLine>${test.jvm.flags} --enable-native-access=ALL-UNNAMED</argLine>
                  <reportNameSuffix>java-25</reportNameSuffix>
                  <includes>
                    <include>dev/nadir/opencl/HostSafetyTest.java</include>
                    <include>dev/nadir/opencl/OpenClBackendTest.java</include>
                    <include>**/*AgreementTest.java</include>
                    <include>**/*CommandTest.java</include>
                  </includes>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
