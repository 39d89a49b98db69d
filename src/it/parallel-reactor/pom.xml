<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>it</groupId>
  <artifactId>parallel-reactor</artifactId>
  <version>1</version>
  <packaging>pom</packaging>
  <description>Z3 loads in two class realms at once, and leaves no thread or file behind.</description>
  <modules>
    <module>left</module>
    <module>right</module>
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
