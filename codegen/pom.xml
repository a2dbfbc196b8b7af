<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
    xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.ferrule</groupId>
    <artifactId>ferrule-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>ferrule-codegen</artifactId>
  <description>Generates Java from MSpec, and from Modbus schemas.</description>

  <dependencies>
    <dependency>
      <groupId>dev.ferrule</groupId>
      <artifactId>ferrule-mspec</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.ferrule</groupId>
      <artifactId>ferrule-schema</artifactId>
    </dependency>
    <dependency>
      <groupId>com.palantir.javapoet</groupId>
      <artifactId>javapoet</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.ferrule</groupId>
      <artifactId>ferrule-testkit</artifactId>
    </dependency>
  </dependencies>

  <profiles>
    <profile>
      <!-- PLC4X's specs and vectors. Their parent POM is gone, so they cannot be dependencies. -->
      <id>corpus</id>
      <activation>
        <property>
          <name>env.FERRULE_INTEROP</name>
        </property>
      </activation>
      <properties>
        <corpus.version>0.12.0</corpus.version>
      </properties>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-dependency-plugin</artifactId>
            <executions>
              <execution>
                <id>corpus</id>
                <phase>generate-test-resources</phase>
                <goals>
                  <goal>unpack</goal>
                </goals>
                <configuration>
                  <skip>${maven.test.skip}</skip>
                  <includes>protocols/**</includes>
                  <outputDirectory>${project.build.directory}/corpus</outputDirectory>
                  <artifactItems>
                    <artifactItem><groupId>org.apache.plc4x</groupId><artifactId>plc4x-protocols-ab-eth</artifactId><version>${corpus.version}</version></artifactItem>
                    <artifactItem><groupId>org.apache.plc4x</groupId><artifactId>plc4x-protocols-ab-eth</artifactId><version>${corpus.version}</version><classifier>tests</classifier></artifactItem>
                    <artifactItem><groupId>org.apache.plc4x</groupId><artifactId>plc4x-protocols-ads</artifactId><version>${corpus.version}</version></artifactItem>
                    <artifactItem><groupId>org.apache.plc4x</groupId><artifactId>plc4x-protocols-ads</artifactId><version>${corpus.version}</version><classifier>tests</classifier></artifactItem>
                    <artifactItem><groupId>org.apache.plc4x</groupId><artifactId>plc4x-protocols-bacnetip</artifactId><version>${corpus.version}</version></artifactItem>
                    <artifactItem><groupId>org.apache.plc4x</groupId><artifactId>plc4x-protocols-bacnetip</artifactId><version>${corpus.version}</version><classifier>tests</classifier></artifactItem>
                    <artifactItem><groupId>org.apache.plc4x</groupId><artifactId>plc4x-protocols-c-bus</artifactId><version>${corpus.version}</version></artifactItem>
                    <artifactItem><groupId>org.apache.plc4x</groupId><artifactId>plc4x-protocols-eip</artifactId><version>${corpus.version}</version></artifactItem>
                    <artifactItem><groupId>org.apache.plc4x</groupId><artifactId>plc4x-protocols-eip</artifactId><version>${corpus.version}</version><classifier>tests</classifier></artifactItem>
                    <artifactItem><groupId>org.apache.plc4x</groupId><artifactId>plc4x-protocols-firmata</artifactId><version>${corpus.version}</version></artifactItem>
                    <artifactItem><groupId>org.apache.plc4x</groupId><artifactId>plc4x-protocols-firmata</artifactId><version>${corpus.version}</version><classifier>tests</classifier></artifactItem>
                    <artifactItem><groupId>org.apache.plc4x</groupId><artifactId>plc4x-protocols-iec-60870</artifactId><version>${corpus.version}</version></artifactItem>
                    <artifactItem><groupId>org.apache.plc4x</groupId><artifactId>plc4x-protocols-iec-60870</artifactId><version>${corpus.version}</version><classifier>tests</classifier></artifactItem>
                    <artifactItem><groupId>org.apache.plc4x</groupId><artifactId>plc4x-protocols-opcua</artifactId><version>${corpus.version}</version></artifactItem>
                    <artifactItem><groupId>org.apache.plc4x</groupId><artifactId>plc4x-protocols-open-protocol</artifactId><version>${corpus.version}</version></artifactItem>
                    <artifactItem><groupId>org.apache.plc4x</groupId><artifactId>plc4x-protocols-open-protocol</artifactId><version>${corpus.version}</version><classifier>tests</classifier></artifactItem>
                    <artifactItem><groupId>org.apache.plc4x</groupId><artifactId>plc4x-protocols-plc4x</artifactId><version>${corpus.version}</version></artifactItem>
                    <artifactItem><groupId>org.apache.plc4x</groupId><artifactId>plc4x-protocols-plc4x</artifactId><version>${corpus.version}</version><classifier>tests</classifier></artifactItem>
                    <artifactItem><groupId>org.apache.plc4x</groupId><artifactId>plc4x-protocols-profinet</artifactId><version>${corpus.version}</version></artifactItem>
                    <artifactItem><groupId>org.apache.plc4x</groupId><artifactId>plc4x-protocols-profinet</artifactId><version>${corpus.version}</version><classifier>tests</classifier></artifactItem>
                  </artifactItems>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
