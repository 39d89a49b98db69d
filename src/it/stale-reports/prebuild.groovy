def reports = new File(basedir, 'target/renamed')
reports.mkdirs()
// Surefire's reports, the second for a test class in a package called cpn.
['shop.CartTest', 'cpn.ParserTest'].each { name ->
  new File(reports, "TEST-${name}.xml").text = """<?xml version="1.0" encoding="UTF-8"?>
<testsuite xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:noNamespaceSchemaLocation="https://maven.apache.org/surefire/maven-surefire-plugin/xsd/surefire-test-report.xsd"
    version="3.0.2" name="$name" time="0.1" tests="1" errors="0" skipped="0" failures="0">
  <properties><property name="java.version" value="17"/></properties>
  <testcase name="works" classname="$name" time="0.1"/>
</testsuite>
"""
}
return true
