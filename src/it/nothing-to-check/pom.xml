<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>it</groupId>
  <artifactId>nothing-to-check</artifactId>
  <version>1</version>
  <packaging>pom</packaging>
  <description>A parent without sources passes in one line; no net or no checks earn a warning.</description>
  <modules>
    <module>no-net</module>
    <module>no-checks</module>
  </modules>
  <build>
    <plugins>
      <plugin>
        <groupId>org.cpnverify</groupId>
        <artifactId>cpn-maven-plugin</artifactId>
        <version>@project.version@</version>
        <executions>
          <execution>
            <goals><goal>verify-invariants</goal></goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
