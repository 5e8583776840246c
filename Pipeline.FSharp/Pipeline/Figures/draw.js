// Draws each chart from the JSON inside it, and notes how many lines and points it then shows.
const drawn = Promise.all([...document.querySelectorAll(".chart")].map(async (chart) => {
    const { data, layout } = JSON.parse(chart.querySelector("script").textContent);
    // An axis can follow another only on the same scale, which the user may have changed for the leader alone.
    for (const axis of Object.values(layout).filter((part) => part?.matches)) {
        axis.type = layout[axis.matches.replace(/^(.)1?$|^(.)(\d+)$/, "$1$2axis$3")]?.type ?? axis.type;
    }
    const config = {
        displaylogo: false,
        modeBarButtons: [["toImage", "zoom2d", "pan2d", "resetScale2d"]],
        toImageButtonOptions: { format: "svg", filename: chart.id },
    };
    await Plotly.newPlot(chart, data, layout, config);
    chart.dataset.marks = chart.querySelectorAll(".scatterlayer .point, .scatterlayer .js-line").length;
    return chart;
}));
