"""Running the plugin's algorithms in a real QGIS, and reading what they wrote."""

import time

import pandas as pd
from qgis.core import (
    QgsApplication,
    QgsFeature,
    QgsGeometry,
    QgsMapRendererSequentialJob,
    QgsMapSettings,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProject,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QSize, QVariant

from .logs import ROOT

SAMPLE = ROOT / "resources" / "sample"
MEMORY = "TEMPORARY_OUTPUT"


def town(table):
    """The source of one layer of the synthetic sample town."""
    return f"{SAMPLE / 'town.gpkg'}|layername={table}"


class Log(QgsProcessingFeedback):
    def __init__(self):
        super().__init__()
        self.lines = []

    def pushInfo(self, text):
        self.lines.append(text)

    def pushWarning(self, text):
        self.lines.append(text)

    def reportError(self, text, fatalError=False):
        self.lines.append(text)

    def __contains__(self, words):
        return any(words in line for line in self.lines)


def new_context():
    context = QgsProcessingContext()
    context.setProject(QgsProject.instance())
    return context


def algorithm(name):
    return QgsApplication.processingRegistry().createAlgorithmById(f"liqmap:{name}")


def run(name, log=None, context=None, **parameters):
    import processing

    return processing.run(
        name if ":" in name else f"liqmap:{name}", parameters, feedback=log or Log(), context=context or new_context()
    )


def opened(source):
    return source if isinstance(source, QgsVectorLayer) else QgsVectorLayer(str(source), "result")


def rows(source):
    """A layer's attributes as a table, with NULL as None or NaN."""
    layer = opened(source)
    cells = [
        [None if isinstance(value, QVariant) else value for value in feature.attributes()]
        for feature in layer.getFeatures()
    ]
    return pd.DataFrame(cells, columns=layer.fields().names())


def legend(source):
    layer = opened(source)
    return [item.label() for item in layer.renderer().legendSymbolItems()]


def memory_layer(kind, fields, features, crs="EPSG:6668"):
    """`features` are pairs of WKT and attributes; `fields` is such as "a:string b:double"."""
    layer = QgsVectorLayer(
        f"{kind}?crs={crs}" + "".join(f"&field={field}" for field in fields.split()), "input", "memory"
    )
    for wkt, attributes in features:
        feature = QgsFeature(layer.fields())
        feature.setGeometry(QgsGeometry.fromWkt(wkt or ""))
        feature.setAttributes(list(attributes))
        assert layer.dataProvider().addFeature(feature)
    layer.updateExtents()
    return layer


def picture(layer, size=400):
    settings = QgsMapSettings()
    settings.setLayers([layer])
    settings.setDestinationCrs(layer.crs())
    settings.setOutputSize(QSize(size, size))
    settings.setExtent(layer.extent())
    job = QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    return job.renderedImage(), settings


def wait_for(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "timed out"
        QgsApplication.processEvents()
        time.sleep(0.005)


JOB = {"BOREHOLES": town("boreholes"), "MESH": town("mesh250"), "SHAKING_FIELD": "pga_inland", "OUTPUT": MEMORY}
