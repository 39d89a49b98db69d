def greek = new File(basedir, 'greek')
greek.mkdir()
new File(greek, 'greek.cpn').write('net Greek valid \u03b1\u03b2: true', 'ISO-8859-7')
return true
