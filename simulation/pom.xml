<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.reanchor</groupId>
    <artifactId>reanchor</artifactId>
    <version>0.2.0</version>
  </parent>
  <artifactId>reanchor-simulation</artifactId>
  <description>Runs a log or a scenario under a policy, and compares policies, from Java and with no broker.</description>

  <dependencies>
    <dependency>
      <groupId>io.reanchor</groupId>
      <artifactId>reanchor-stream-app</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.reanchor</groupId>
      <artifactId>reanchor-solver-worker</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.reanchor</groupId>
      <artifactId>reanchor-load-generator</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
