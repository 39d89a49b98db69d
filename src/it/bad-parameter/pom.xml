<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>it</groupId>
  <artifactId>bad-parameter</artifactId>
  <version>1</version>
  <packaging>pom</packaging>
  <description>A bad value is named, with the values allowed.</description>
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
