new File(basedir, 'tmp').mkdir()
org.cpnverify.maven.ThreadCensus.writeAgent(new File(basedir, 'census.jar').toPath())
return true
