<PAMDataset>
  <Metadata>
    <MDI key="AREA_OR_POINT">Point</MDI>
  </Metadata>
  <PAMRasterBand band="1">
    <Metadata>
      <MDI key="STATISTICS_MAXIMUM">1071</MDI>
      <MDI key="STATISTICS_MEAN">531.01522193721</MDI>
      <MDI key="STATISTICS_MINIMUM">241</MDI>
      <MDI key="STATISTICS_STDDEV">162.14101822038</MDI>
      <MDI key="STATISTICS_VALID_PERCENT">93.79</MDI>
    </Metadata>
  </PAMRasterBand>
</PAMDataset>
