// Reads a vertex's occlusion in the vertex stage, in Unity or Unreal. See docs/unity-and-unreal.md.
#ifndef GLOAM_HLSL
#define GLOAM_HLSL

// `values` is 1,024 texels wide, and holds the evaluator's values row by row. `uv` is the spare set
// of --layout index. Pass `flippedV` if the importer has turned v into 1 - v, as glTFast does.
float GloamOcclusion(Texture2D values, float2 uv, bool flippedV)
{
    int2 texel = int2(float2(uv.x, flippedV ? 1.0 - uv.y : uv.y) * 1024.0);
    return values.Load(int3(texel, 0)).r;
}

// For Shader Graph's Custom Function node, with the name GloamOcclusion. Only Unity defines UnityTexture2D.
#ifdef UNITY_TEXTURE_INCLUDED
void GloamOcclusion_float(UnityTexture2D Values, float2 UV, bool FlippedV, out float Occlusion)
{
    Occlusion = GloamOcclusion(Values.tex, UV, FlippedV);
}

void GloamOcclusion_half(UnityTexture2D Values, float2 UV, bool FlippedV, out half Occlusion)
{
    Occlusion = GloamOcclusion(Values.tex, UV, FlippedV);
}
#endif

#endif
