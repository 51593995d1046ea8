<?xml version="1.0" encoding="windows-1252"?>
<LandXML><Units><Imperial linearUnit="USSurveyFoot"/></Units>
<CgPoints name="all"><CgPoints name="topo"><CgPoint name="1">10 20 3</CgPoint><CgPoint>11 25</CgPoint></CgPoints>
<CgPoint pntRef="1"/></CgPoints>
<Surfaces><Surface name="EG"><Definition><Pnts><P id="1">1 2 3</P></Pnts></Definition></Surface></Surfaces></LandXML>
