package org.cpnverify.maven;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPathConstants;
import javax.xml.xpath.XPathExpressionException;
import javax.xml.xpath.XPathFactory;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Node;
import org.w3c.dom.NodeList;

/** Keeps docs/maven.md in step with the plugin's descriptor. */
class ManualTest {
  private static String manual;
  private static Node descriptor;

  @BeforeAll
  static void read() throws Exception {
    manual = Files.readString(Path.of("../docs/maven.md"));
    try (InputStream in = ManualTest.class.getResourceAsStream("/META-INF/maven/plugin.xml")) {
      descriptor = DocumentBuilderFactory.newInstance().newDocumentBuilder().parse(in);
    }
  }

  @Test
  void listsEveryParameterWithItsPropertyAndDefaultAndNoOther() throws Exception {
    List<String> rows = new ArrayList<>();
    for (Node parameter : nodes("//mojo[goal!='help']//parameter[editable='true']")) {
      String name = text(parameter, "name");
      String setting = "../../configuration/" + name;
      String property = text(parameter, setting).replaceAll("[${}]", "");
      String byDefault = text(parameter, setting + "/@default-value");
      rows.add(
          "| `%s` | `%s` |%s |"
              .formatted(name, property, byDefault.isEmpty() ? "" : " `" + byDefault + "`"));
    }
    assertThat(found("(?m)^\\| `\\w+` \\| `[\\w.]+` \\|[^|]*\\|")).hasSameElementsAs(rows);
  }

  @Test
  void listsEveryGoal() throws Exception {
    assertThat(found("(?m)(?<=^\\| `cpn:)[\\w-]+"))
        .hasSameElementsAs(nodes("//mojo/goal").stream().map(Node::getTextContent).toList());
  }

  @Test
  void givesTheCurrentVersion() throws Exception {
    assertThat(found("(?<=<version>)[^<]+")).containsOnly(text(descriptor, "/plugin/version"));
  }

  @Test
  void everyDependencyHasItsLicenceListed() throws IOException, XPathExpressionException {
    String platforms = Files.readString(Path.of("../docs/platforms.md"));
    List<Node> dependencies = nodes("/plugin/dependencies/*[groupId!='org.cpnverify']");
    assertThat(dependencies).isNotEmpty();
    for (Node dependency : dependencies) {
      assertThat(platforms)
          .contains(text(dependency, "concat('`', groupId, ':', artifactId, '`')"));
    }
  }

  private static List<String> found(String regex) {
    return Pattern.compile(regex).matcher(manual).results().map(match -> match.group()).toList();
  }

  private static String text(Node node, String path) throws XPathExpressionException {
    return XPathFactory.newInstance().newXPath().evaluate(path, node);
  }

  private static List<Node> nodes(String path) throws XPathExpressionException {
    NodeList nodes =
        (NodeList)
            XPathFactory.newInstance()
                .newXPath()
                .evaluate(path, descriptor, XPathConstants.NODESET);
    return IntStream.range(0, nodes.getLength()).mapToObj(nodes::item).toList();
  }
}
