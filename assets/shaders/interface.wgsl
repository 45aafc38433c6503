// Takes the place of bevy_egui's shader, whose bindings, attributes and entry points it must keep.
// That one raises six numbers to a power for every pixel, which a software renderer does slowly.

struct ClipFromPoints {
    factor: vec2<f32>,
    offset: vec2<f32>,
}

struct Corner {
    @builtin(position) clip: vec4<f32>,
    // The square root of linear light is close to sRGB, in which egui expects its soft edges to be interpolated.
    @location(0) root_and_alpha: vec4<f32>,
    @location(1) in_atlas: vec2<f32>,
}

@group(0) @binding(0) var<uniform> clip_from_points: ClipFromPoints;
@group(1) @binding(0) var atlas: texture_2d<f32>;
@group(1) @binding(1) var atlas_sampler: sampler;

@vertex
fn vs_main(@location(0) at: vec2<f32>, @location(1) in_atlas: vec2<f32>, @location(2) srgba: vec4<f32>) -> Corner {
    let curved = pow((srgba.rgb + 0.055) / 1.055, vec3(2.4));
    let light = select(srgba.rgb / 12.92, curved, srgba.rgb > vec3(0.04045));
    let clip = at * clip_from_points.factor + clip_from_points.offset;
    return Corner(vec4(clip, 0.0, 1.0), vec4(sqrt(light), srgba.a), in_atlas);
}

@fragment
fn fs_main(pixel: Corner) -> @location(0) vec4<f32> {
    let root = pixel.root_and_alpha.rgb;
    // The atlas has one level, so none needs choosing.
    return vec4(root * root, pixel.root_and_alpha.a) * textureSampleLevel(atlas, atlas_sampler, pixel.in_atlas, 0.0);
}
