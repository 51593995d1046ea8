<LandXML><Units><Imperial linearUnit="foot"/></Units><CoordinateSystem epsgCode="2264"/>
<Surfaces><Surface name="a&amp;b"><Definition surfType="TIN"><Pnts>
<P id="1">0 0 1</P>
<P id="2">4 0 2</P>
<P id="3">4 3 3</P>
<P id="4">0 3 4</P>
<P id="5">7 1 5</P>
</Pnts><Faces><F>1 2 3 4</F><F i="1">1 2 5</F><F>2 5 3</F></Faces></Definition></Surface></Surfaces></LandXML>
