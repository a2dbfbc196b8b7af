<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
    xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <!-- No parent: importing this would then pin the user's Netty, Jackson and JUnit too. -->
  <groupId>dev.ferrule</groupId>
  <artifactId>ferrule-bom</artifactId>
  <version>0.1.0-SNAPSHOT</version>
  <packaging>pom</packaging>
  <description>Keeps Ferrule's libraries at one version.</description>

  <licenses>
    <license>
      <name>Apache-2.0</name>
      <url>https://www.apache.org/licenses/LICENSE-2.0</url>
    </license>
  </licenses>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>dev.ferrule</groupId>
        <artifactId>ferrule-text</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.ferrule</groupId>
        <artifactId>ferrule-wire</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.ferrule</groupId>
        <artifactId>ferrule-mspec</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.ferrule</groupId>
        <artifactId>ferrule-core</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.ferrule</groupId>
        <artifactId>ferrule-tables</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.ferrule</groupId>
        <artifactId>ferrule-schema</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.ferrule</groupId>
        <artifactId>ferrule-df1</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.ferrule</groupId>
        <artifactId>ferrule-modbus</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.ferrule</groupId>
        <artifactId>ferrule-msr</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.ferrule</groupId>
        <artifactId>ferrule-s7</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.ferrule</groupId>
        <artifactId>ferrule-thingset</artifactId>
        <version>${project.version}</version>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <build>
    <pluginManagement>
      <plugins>
        <plugin>
          <artifactId>maven-clean-plugin</artifactId>
          <version>3.5.0</version>
        </plugin>
        <plugin>
          <artifactId>maven-install-plugin</artifactId>
          <version>3.1.4</version>
        </plugin>
        <plugin>
          <!-- 'mvn spotless:apply' at the root looks for it in every module. -->
          <groupId>com.diffplug.spotless</groupId>
          <artifactId>spotless-maven-plugin</artifactId>
          <version>3.11.0</version>
          <configuration>
            <skip>true</skip>
          </configuration>
        </plugin>
      </plugins>
    </pluginManagement>
  </build>
</project>
