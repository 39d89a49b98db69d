<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>it</groupId>
  <artifactId>directories</artifactId>
  <version>1</version>
  <packaging>pom</packaging>
  <description>Two executions read other directories, in the project's encoding, and share their reports' directory.</description>
  <properties>
    <project.build.sourceEncoding>ISO-8859-7</project.build.sourceEncoding>
  </properties>
  <build>
    <plugins>
      <plugin>
        <groupId>org.cpnverify</groupId>
        <artifactId>cpn-maven-plugin</artifactId>
        <version>@project.version@</version>
        <configuration>
          <reportsDirectory>target/my reports</reportsDirectory>
        </configuration>
        <executions>
          <execution>
            <id>first</id>
            <goals><goal>verify-invariants</goal></goals>
            <configuration>
              <sourceDirectory>my nets</sourceDirectory>
              <outputDirectory>target/first</outputDirectory>
            </configuration>
          </execution>
          <execution>
            <id>second</id>
            <goals><goal>verify-invariants</goal></goals>
            <configuration>
              <sourceDirectory>greek</sourceDirectory>
              <outputDirectory>target/second</outputDirectory>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
