// Draws each chart from the JSON inside it, and notes how many lines and points it then shows.
const drawn = Promise.all([...document.querySelectorAll(".chart")].map(async (chart) => {
    const { data, layout } = JSON.parse(chart.querySelector("script").textContent);
    for (const axis of Object.values(layout).filter((part) => part?.matches)) {
        const leader = layout[axis.matches[0] + "axis" + axis.matches.slice(1).replace(/^1$/, "")] ?? axis;
        // An axis can follow another only on the same scale, which the user may have changed for the leader alone.
        axis.type = leader.type;
        // Once one group of matching axes has a range, Plotly stops fitting the other groups unless it is told to.
        leader.autorange ??= !leader.range && !axis.range;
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
