<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <groupId>dev.nadir</groupId>
  <artifactId>nadir-bom</artifactId>
  <version>0.2.0-SNAPSHOT</version>
  <packaging>pom</packaging>
  <description>Matching versions of Nadir's libraries.</description>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>dev.nadir</groupId>
        <artifactId>nadir-core</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.nadir</groupId>
        <artifactId>nadir-simd</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.nadir</groupId>
        <artifactId>nadir-opencl</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.nadir</groupId>
        <artifactId>nadir-io</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.nadir</groupId>
        <artifactId>nadir-spark</artifactId>
        <version>${project.version}</version>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <build>
    <plugins>
      <plugin>
        <!-- The version of the other modules, since this one has no parent to give it. -->
        <artifactId>maven-install-plugin</artifactId>
        <version>3.1.4</version>
      </plugin>
    </plugins>
  </build>
</project>
