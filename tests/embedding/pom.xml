<?xml version="1.0" encoding="UTF-8"?>
<!-- An application that embeds Nadir. It is no module of the build: EmbeddingIT builds a copy. -->
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <groupId>example</groupId>
  <artifactId>application</artifactId>
  <version>1</version>

  <properties>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <maven.compiler.release>17</maven.compiler.release>
    <nadir.version>0.2.0-SNAPSHOT</nadir.version>
  </properties>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>dev.nadir</groupId>
        <artifactId>nadir-bom</artifactId>
        <version>${nadir.version}</version>
        <type>pom</type>
        <scope>import</scope>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <dependencies>
    <dependency>
      <groupId>dev.nadir</groupId>
      <artifactId>nadir-core</artifactId>
    </dependency>
  </dependencies>

  <profiles>
    <profile>
      <!-- EmbeddingIT builds this one with src/files laid over src/main. -->
      <id>all</id>
      <dependencies>
        <dependency>
          <groupId>dev.nadir</groupId>
          <artifactId>nadir-io</artifactId>
        </dependency>
        <dependency>
          <groupId>dev.nadir</groupId>
          <artifactId>nadir-simd</artifactId>
          <scope>runtime</scope>
        </dependency>
        <dependency>
          <groupId>dev.nadir</groupId>
          <artifactId>nadir-opencl</artifactId>
          <scope>runtime</scope>
        </dependency>
      </dependencies>
    </profile>
  </profiles>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <version>3.14.1</version>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <version>3.4.2</version>
      </plugin>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <version>3.8.1</version>
      </plugin>
      <plugin>
        <artifactId>maven-shade-plugin</artifactId>
        <version>3.6.1</version>
        <configuration>
          <outputFile>${project.build.directory}/shaded.jar</outputFile>
          <filters>
            <filter>
              <artifact>*:*</artifact>
              <excludes>
                <exclude>**/module-info.class</exclude>
                <exclude>META-INF/INDEX.LIST</exclude>
              </excludes>
            </filter>
          </filters>
          <transformers>
            <!-- Backends are services; without this only one of them survives. -->
            <transformer implementation="org.apache.maven.plugins.shade.resource.ServicesResourceTransformer"/>
            <transformer implementation="org.apache.maven.plugins.shade.resource.ManifestResourceTransformer">
              <mainClass>example.Application</mainClass>
              <manifestEntries>
                <Multi-Release>true</Multi-Release>
                <Add-Exports>java.base/jdk.internal.module</Add-Exports>
                <Enable-Native-Access>ALL-UNNAMED</Enable-Native-Access>
              </manifestEntries>
            </transformer>
          </transformers>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
